const fieldtags = require('fieldtags/babel')

module.exports = (api) => ({
  presets: [['@babel/preset-env', { targets: { node: 'current' } }], '@babel/preset-typescript'],
  // Without the key, Jest's cache would keep the old rules after a tag in article.ts changes.
  plugins: [[fieldtags, fieldtags.withCacheKey(api, __dirname)]],
})
