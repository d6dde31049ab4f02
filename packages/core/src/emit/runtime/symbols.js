/** Where a class keeps its own rules. */
export const RULES = Symbol.for("fieldtags.rules");

/** Where a veil keeps the value behind it. */
export const SOURCE = Symbol.for("fieldtags.source");

/** Where a subject keeps the built-in caller that it was given. */
export const BUILT_IN = Symbol.for("fieldtags.builtIn");

export const READ_WRITE_ALL = Symbol.for("fieldtags.ReadWriteAll");

export const READ_ALL = Symbol.for("fieldtags.ReadAll");

export const NO_ACCESS = Symbol.for("fieldtags.NoAccess");
