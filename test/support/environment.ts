/** The variables of a process that a test starts. */
export function environmentWith(more = {}) {
  return {
    ...process.env,
    NODE_ENV: undefined,
    FORCE_COLOR: undefined,
    NO_COLOR: '1',
    // With this, Node reads all certificates at each start, and the tests start thousands.
    NODE_EXTRA_CA_CERTS: undefined,
    ...more,
  }
}

/** For a command that asks the registry. */
export const ONLINE = { NODE_EXTRA_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS }
