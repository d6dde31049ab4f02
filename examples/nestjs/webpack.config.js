import fieldtags from 'fieldtags/webpack'

export default {
  mode: 'none',
  target: 'node20',
  devtool: 'source-map',
  entry: './src/main.ts',
  experiments: { outputModule: true },
  output: { module: true, filename: 'main.js' },
  // Packages stay in node_modules. Only our own sources are bundled.
  externals: /^(@nestjs\/|rxjs$|reflect-metadata$)/,
  resolve: { extensions: ['.ts', '.js'] },
  module: { rules: [{ test: /\.ts$/, loader: 'ts-loader', options: { transpileOnly: true } }] },
  optimization: { emitOnErrors: false },
  plugins: [fieldtags()],
}
