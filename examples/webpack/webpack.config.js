import fieldtags from 'fieldtags/webpack'

export default {
  mode: 'production',
  target: 'node',
  devtool: 'source-map',
  cache: { type: 'filesystem' },
  entry: './src/main.ts',
  output: { filename: 'main.cjs' },
  resolve: { extensions: ['.ts', '.js'] },
  module: { rules: [{ test: /\.ts$/, loader: 'esbuild-loader', options: { target: 'es2022' } }] },
  plugins: [fieldtags()],
}
