/** Where a class keeps its own rules. */
export const RULES = Symbol.for("fieldtags.rules");

/** Where a veil keeps the value behind it. */
export const SOURCE = Symbol.for("fieldtags.source");
