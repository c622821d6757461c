// Usage: node oxigraph.cjs NODE_MODULES DATA.nq QUERY.rq...
// Writes each query's answer beside it, as QUERY.rq.json.
const { readFileSync, writeFileSync } = require('node:fs')

const [modules, data, ...queries] = process.argv.slice(2)
const store = new (require(`${modules}/oxigraph`).Store)()
store.load(readFileSync(data, 'utf8'), { format: 'application/n-quads' })
for (const path of queries) {
  writeFileSync(`${path}.json`, store.query(readFileSync(path, 'utf8'), { results_format: 'json' }))
}
