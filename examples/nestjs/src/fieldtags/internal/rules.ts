/** A result of `permissions<T>()`. With `never`, that of every `T` fits. */
export interface Rules {
  extract(value: never, who: never): unknown;
  accept(body: unknown, who: never, action: never, options: never): unknown;
  patch(current: never, body: unknown, who: never, options: never): unknown;
  can(who: never, action: 'read', field: string, value?: never): boolean;
}

/** The option `only` may have left the other methods out. */
export type ReadRules = Pick<Rules, 'extract'> & Partial<Rules>;

export const READ_ALL = Symbol.for('fieldtags.ReadAll') as never;
export const READ_WRITE_ALL = Symbol.for('fieldtags.ReadWriteAll') as never;

/** Whether the type of the rules has this field, or this dotted path. */
export function declares(rules: Partial<Rules> | undefined, path: string) {
  return rules?.can?.(READ_ALL, 'read', path) ?? false;
}
