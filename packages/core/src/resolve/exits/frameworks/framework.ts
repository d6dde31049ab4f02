import type { Syntax } from '../../compiler/compiler.ts'
import type { Cell } from '../../flow/cell.ts'
import type { Flow } from '../../flow/flow.ts'
import type { CodeIndex } from '../code-index.ts'

/** A call, a property or a parameter of the user's, with what the compiler finds for its name. */
export interface Use {
  node: Syntax
  name: string
  /** The file that declares the name. */
  path: string
  /** The class or interface that declares it, or nothing for a plain function. */
  owner: string
  arguments: Syntax[]
}

/** A place where a value leaves the server. */
export interface Exit {
  /** `value`: the node's own. `result`: what the node's function returns. `results`: what each function of its object does. */
  sends: 'value' | 'result' | 'results'
  node: Syntax
  /** The key under which the framework puts it, such as a prop's name. */
  key?: string
  /** What the framework does to the value on its way out, such as stripping it by a schema. `node` gives the value. */
  serialize?(value: Cell, node: Syntax): Cell
  /** Set where the rules of this type are applied on the way out, so that only a dropped rule can leak. */
  filter?: Syntax
  /** Takes the place of the usual mend. It gets the protected type, if the value is just that or a list of it. */
  mend?(row: string | undefined): string
}

export interface Context {
  flow: Flow
  index: CodeIndex
  /** A request's data, as it is read at a node. */
  received(node: Syntax): Cell
}

/** What the search knows of one framework. */
export interface Framework {
  /** Matches the files that declare it. The methods that take a `Use` are asked only about those. */
  packages: RegExp
  /** Set for the types of the platform, whose callbacks are no handlers. */
  isPlatform?: boolean
  /** Matches the names of the functions that send, register a handler or give request data. No other call is looked up. */
  calls?: RegExp
  exitsOf?(call: Use): Exit[]
  /** The exits that a file has by convention, by a decorator or by an assignment. */
  exitsIn?(file: Syntax, path: string): Exit[]
  /** What a call gives, if that is request data or one of its arguments. */
  resultOf?(call: Use, given: Cell[]): Cell | undefined
  /** Matches the names of the properties that hold request data. */
  properties?: RegExp
  propertyOf?(property: Use): Cell | undefined
  /** What the framework passes for a handler's parameter. */
  parameterOf?(parameter: Syntax): Cell | undefined
}

export function packagesNamed(...names: string[]): RegExp {
  return new RegExp(`/node_modules/(?:${names.join('|')})/`)
}

/** The exit of a call that sends an argument, if it has that argument. */
export function sending(argument: Syntax | undefined, more: Partial<Exit> = {}): Exit[] {
  return argument ? [{ sends: 'value', node: argument, ...more }] : []
}

/** The exit of a handler whose result is sent. */
export function returning(handler: Syntax | undefined, more: Partial<Exit> = {}): Exit[] {
  return sending(handler, { sends: 'result', ...more })
}
