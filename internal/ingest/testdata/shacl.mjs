// Usage: node shacl.mjs NODE_MODULES SHAPES.ttl DATA.nt
// Prints a line for each violation.
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { pathToFileURL } from 'node:url'

const [modules, shapes, data] = process.argv.slice(2)
const require = createRequire(`${modules}/`)
const load = async name => (await import(pathToFileURL(require.resolve(name)))).default
const { Parser } = require('n3')
const factory = await load('@rdfjs/data-model')
const datasets = await load('@rdfjs/dataset')
const Validator = await load('shacl-engine/Validator.js')

const read = path => datasets.dataset(new Parser({ factory }).parse(readFileSync(path, 'utf8')))
const report = await new Validator(read(shapes), { factory }).validate({ dataset: read(data) })
for (const result of report.results) {
  console.log(result.focusNode.term.value, result.constraintComponent.value, result.value?.term.value ?? '')
}
