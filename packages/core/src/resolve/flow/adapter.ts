import type { Struct } from '../../model/model.ts'
import type { Syntax } from '../compiler/compiler.ts'
import type { Cell } from './cell.ts'
import type { Frame } from './frame.ts'
import type { Call } from './value.ts'

/** A call of something that is not the project's own code. */
export interface PackageCall extends Call {
  /** The last name of what is called: `findMany`. */
  name: string
  /** The file that declares it, or else the package's file that it came from. Empty if that isn't known. */
  path: string
  /** The class or interface that declares it: `Array`. */
  owner: string
  callee: Cell
}

/** A reference to a type that a package or a generator declares. */
export interface PackageType {
  node: Syntax
  frame: Frame
  name: string
  path: string
  arguments: Cell[]
}

/** What a call stores. */
export interface Write {
  /** Any row of the table or the model. */
  model: Cell
  data: Cell
  action: 'create' | 'update'
  /** The object that it changes, if that is stored only later. What code sets on it meanwhile counts. */
  target?: Syntax
  /** How the user writes the type of a row, given the model's name. Default: as for a read. */
  typeText?(model: string): string
}

/**
 * What the analysis knows of one library. Each method answers `undefined` for what is not that
 * library's, or that it doesn't know. That is then a package's function or type like any other,
 * which may give back anything that it was given.
 */
export interface Adapter {
  /** The result of a call, a `new` or a tagged template. */
  call?(call: PackageCall): Cell | undefined
  type?(reference: PackageType): Cell | undefined
  /** Takes the place of `call` in the search for exits, which wants just what the result really holds. */
  value?(call: PackageCall): Cell | undefined
  /** Whether rows lack a field unless a query asks for it, as they lack a relation. */
  isLeftOut?(member: Syntax): boolean
  /** The property in which a row keeps its values, so that a change to it is one to the row. */
  store?: string
  /** Whether a call throws unless its first argument has only the keys that its result has. */
  refusesOtherKeys?(call: Syntax): boolean
  /** The tables that have these columns, for a type that has lost its fields' declarations. */
  rowsOf?(names: string[]): Cell
  /** Matches the names of the functions that write rows, so that no other call need be looked up. */
  writers?: RegExp
  writes?(call: PackageCall): Write[] | undefined
  /** The models whose rules a generated literal has, name by name. */
  modelsOf?(literal: Syntax): Struct[] | undefined
}
