// Serves an N-Triples file from Oxigraph. Arguments: the file, host:port, and a query's limit in milliseconds.
const fs = require("node:fs");
const http = require("node:http");
const vm = require("node:vm");
const oxigraph = require("oxigraph");

const [file, address, limit] = process.argv.slice(1);

function* chunks() {
  const descriptor = fs.openSync(file);
  for (;;) {
    const chunk = new Uint8Array(1 << 20);
    const length = fs.readSync(descriptor, chunk);
    if (length === 0) return;
    yield chunk.subarray(0, length);
  }
}

// A trap leaves the store unusable. It is how WebAssembly runs out of memory.
function exitOnTrap(error) {
  if (error instanceof WebAssembly.RuntimeError) {
    console.error(`WebAssembly trap (${error.message}) with ${Math.round(process.memoryUsage().rss / 2 ** 20)} MiB in use`);
    process.exit(1);
  }
}

const store = new oxigraph.Store();
try {
  store.load(chunks(), { format: "application/n-triples", no_transaction: true, lenient: true });
} catch (error) {
  exitOnTrap(error);
  throw error;
}

const context = vm.createContext({ store });
const script = new vm.Script("store.query(query, options)");
const [host, port] = address.split(":");

http.createServer((request, response) => {
  let form = "";
  request.on("data", (chunk) => (form += chunk));
  request.on("end", () => {
    context.query = new URLSearchParams(form).get("query");
    context.options = { results_format: request.headers.accept };
    try {
      response.end(script.runInContext(context, { timeout: Number(limit) }));
    } catch (error) {
      exitOnTrap(error);
      // The client has the same limit, and reports it.
      if (error.code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") response.writeHead(500).end(String(error));
    }
  });
}).listen(Number(port), host);
