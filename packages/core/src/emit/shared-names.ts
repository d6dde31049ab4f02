/** It looks relative, since many builds leave every other import out of the bundle. */
export function specifierOf(name: string): string {
  return `./fieldtags.shared.${name}.js`
}

export const SHARED_SPECIFIER = /^\.\/fieldtags\.shared\.([\da-z]{28})\.js$/

/** For asking a bundler what it would do with such an import. */
export const SAMPLE_SPECIFIER = specifierOf('0'.repeat(28))

export function nameOfSpecifier(specifier: string): string | undefined {
  return SHARED_SPECIFIER.exec(specifier)?.[1]
}
