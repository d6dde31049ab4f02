import type { Syntax } from '../compiler/compiler.ts'
import type { Cell } from './cell.ts'

/** One run of a function, or one instance of a generic type. All modules share the frame without a parent. */
export class Frame {
  readonly id: number
  /** The function or the type that it is a run of. */
  readonly node: Syntax | undefined
  /** The frame in which that was declared. */
  readonly parent: Frame | undefined
  /** The frame and the call that led here. A run for any arguments has none. */
  caller?: { frame: Frame; node: Syntax }
  /** The call that began this chain of calls. */
  root: object = this
  /** What the parameters, the type parameters and, under the function's own node, `this` are given. */
  readonly given = new Map<Syntax, Cell>()
  /** The cells of its expressions, variables and written types. */
  readonly cells = new Map<Syntax, Cell>()
  /** How many calls the search for exits has followed below it. */
  spent = 0
  /** The runs that each of its calls has begun. */
  readonly calls = new Map<Syntax, Frame[]>()
  #runs?: Map<Syntax, { frames: Frame[]; listeners: ((frame: Frame) => void)[] }>

  constructor(id: number, node?: Syntax, parent?: Frame) {
    this.id = id
    this.node = node
    this.parent = parent
  }

  /** This frame or the one around it that is a run of `node`. */
  closest(node: Syntax | undefined): Frame | undefined {
    return this.node === node && (node || !this.parent) ? this : this.parent?.closest(node)
  }

  /** What a type parameter stands for, here or further out. */
  bound(parameter: Syntax): Cell | undefined {
    return this.given.get(parameter) ?? this.parent?.bound(parameter)
  }

  /** Calls `listen` with each run, now and later, of a function that is declared in this frame. */
  eachRun(node: Syntax, listen: (frame: Frame) => void): void {
    const { frames, listeners } = this.#runsOf(node)
    listeners.push(listen)
    for (const frame of frames.slice()) listen(frame)
  }

  addRun(frame: Frame): void {
    const { frames, listeners } = this.#runsOf(frame.node!)
    frames.push(frame)
    for (const listen of listeners.slice()) listen(frame)
  }

  #runsOf(node: Syntax): { frames: Frame[]; listeners: ((frame: Frame) => void)[] } {
    this.#runs ??= new Map()
    if (!this.#runs.has(node)) this.#runs.set(node, { frames: [], listeners: [] })
    return this.#runs.get(node)!
  }
}
