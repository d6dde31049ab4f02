/** A file's text. Vite and Vitest know the suffix, and tsdown.config.ts teaches it to the build. */
declare module '*?raw' {
  const text: string
  export default text
}
