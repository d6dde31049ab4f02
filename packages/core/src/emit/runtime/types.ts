/** Users' data. The pieces exist to find out what it is. */
// oxlint-disable-next-line no-explicit-any
export type Data = any;

/** A step of an error's path. The outermost value has none. */
export type Name = string | number | undefined;

/** What is passed down to every function of one call. */
export interface Caller {
  /** With `cycles: 'skip'`, the objects that are being written. */
  writing?: Set<unknown>;
}

/** The denied paths so far, and the path of the current object. Classes built by other releases add to it too. */
export interface Trail {
  denied: string[];
  path: string;
}
