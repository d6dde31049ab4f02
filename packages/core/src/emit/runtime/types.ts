/** Users' data. The pieces exist to find out what it is. */
// oxlint-disable-next-line no-explicit-any
export type Data = any;

/** A step of an error's path. The outermost value has none. */
export type Name = string | number | undefined;

/** One bit for each distinct rule. All masks of a call are numbers, or all are bigints. */
export type Grants = Data;

/** What one use of `permissions` knows, and the types that it shares with others don't. */
export interface Call {
  root: Shape;
  /** No field holds these types, so they must refuse `NoAccess` themselves. */
  outermost: ObjectType[];
  all: Grants;
  none: Grants;
  strict?: boolean;
  skipsCycles?: boolean;
  /** Without derived roles, a value makes no difference to what a caller may do. */
  derives?: true;
  callerOf(who: Data, action: string, hurried?: boolean, writing?: Set<unknown>): Caller;
  grantsOfRole(role: unknown, action: string): Grants;
  grantsOfDerived?(role: unknown, action: string): Grants;
}

/** What is passed down to every function of one call. Classes built by other releases read `who`, `action`, `writing` and `hurried`. */
export interface Caller {
  call: Call;
  grants: Grants;
  who: Data;
  action: string;
  /** The caller, if `@derive` is asked about it. */
  asker?: object;
  patching?: boolean;
  /** An error needs no path, since the value will then be read again. */
  hurried?: boolean;
  /** With `cycles: 'skip'`, the objects that are being written. */
  writing?: Set<unknown>;
}

/** The denied paths so far, and the path of the current object. Classes built by other releases add to it too. */
export interface Trail {
  denied: string[];
  path: string;
}

export type Slot = "list" | "set" | "map" | "opaque" | "scalar" | "object";

/** All that a value may be. Types may hold each other, so each is named through a function. */
export interface Shape {
  /** The words of its `FIELD_SHAPE` error. */
  expected: string;
  /** The kinds of value that it takes, in the order that they are tried. */
  slots: Slot[];
  /** Its one slot, if that needs no test to be chosen. */
  only?: Slot;
  free?: "free" | "untyped" | "unchecked";
  lazy?: boolean;
  nullable?: boolean;
  undefinable?: boolean;
  /** A collection that holds its own kind. */
  loops?: boolean;
  list?: { elements?: (() => Shape)[]; least?: number; rest?: () => Shape };
  set?: () => Shape;
  map?: { item: () => Shape; numeric?: boolean; valueKeys?: boolean; keys?: { test: Test; expected: string } };
  /** `test` is for the wire, and `instance` for a result that has the declared type. */
  opaque?: { test: Test; instance?: Test; dates?: "some" | "all"; listed?: boolean };
  scalar?: { types: string[]; test: Test; digits?: boolean };
  object?: () => ObjectType | Choice;
}

export type Test = (value: Data) => boolean;

export interface Field {
  name: string;
  /** `undefined` for `@json -`. */
  wire: string | undefined;
  rule: Grants;
  shape: Shape;
  /** Whether every object seems to have a member of this name. */
  inherited: boolean;
  optional?: boolean;
  provided?: boolean;
  unwritable?: boolean;
  asText?: boolean;
  /** For `omitempty` and `omitzero`. */
  kept?: Test;
  /** For an index signature. */
  numeric?: boolean;
}

export type Row = [name: string, rule: Grants, shape: Shape, more?: Partial<Field>];

export interface Layout {
  fields: string[];
  getters: string[];
  isClass?: boolean;
  /** Methods that use #private members would throw on a copy. */
  isSealed?: boolean;
  isRecord?: boolean;
}

export interface ObjectType {
  fields: Field[];
  index?: Field;
  /** The keys that the index signature must not match. */
  reserved: Set<string>;
  /** The members by which an instance is known to stand for this type. A record has none. */
  names?: string[];
  /** The class of the last object that did. */
  maker: unknown;
  /** The members that never come out, and those of them that hold data. */
  hidden: string[];
  secrets: string[];
  /** It has an index signature that never comes out. */
  closedIndex?: boolean;
  layout: Layout;
  /** What names it to a class with rules of its own. */
  id?: string;
  /** In such a class's code, its rules. */
  ownRules?: () => object;
  /** If not, the field that holds it governs its fields. */
  guarded?: boolean;
  /** It requires itself, and so has no zero value but `null`. */
  endless?: boolean;
  /** It has a provided field, at any depth. */
  provides?: boolean;
  grantsFor?(value: Data, caller: Caller, depth: number): Grants;
  refuseTakeover?(out: Data, current: Data, caller: Caller, trail: Trail | undefined): void;
  branches?: undefined;
}

/** A discriminated union. */
export interface Choice {
  branches: ObjectType[];
  merged: ObjectType;
  /** The own name and the wire name of each discriminant. */
  discriminants: [name: string, wire?: string][];
  /** The members that have one type and one rule in all the branches that declare them. */
  shared: string[];
  /** For each branch, those of them that hold its data. */
  carried: string[][];
  derives?: boolean;
  branchOf(value: Data): number;
  /** With `partial`, a body that doesn't state its branch gives -1. */
  branchOfBody(value: Data, partial: boolean): number;
  rolesIn?(value: Data, who: object, branch: number): string[];
}

/** A way of reading a value. */
export interface Method {
  name: "extract" | "clean" | "veil";
  fill(type: ObjectType, value: Data, caller: Caller, depth: number, grants: Grants): unknown;
}

/** Whether a body's field is declared, may be written and is required, and its type in the branch that the body names. */
export interface Gate {
  allowed: boolean;
  required: boolean;
  narrower?: Shape;
}

/** What changes for a body whose branch isn't the stored one. A field without a gate isn't declared. */
export interface Across {
  gateOf(field: Field, grants: Grants): Gate | undefined;
  refuses(out: Data): boolean;
}
