// babel-plugin-macros ignores "exports" and looks for this file. Everything else gets dist/macro.cjs.
module.exports = require('./dist/babel-macro.cjs')
