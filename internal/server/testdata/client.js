// Uses an endpoint through fetch-sparql-endpoint. The arguments are its URL and its token.
const { SparqlEndpointFetcher } = require("fetch-sparql-endpoint");

const [endpoint, token] = process.argv.slice(2);
const pattern = '{ ?record rico:identifier "F12" ; rico:title ?title }';

async function main() {
  for (const method of ["GET", "POST"]) {
    const fetcher = new SparqlEndpointFetcher({ method });
    for await (const row of await fetcher.fetchBindings(endpoint, `SELECT ?title ${pattern}`)) console.log(row.title.value);
    for await (const triple of await fetcher.fetchTriples(endpoint, `CONSTRUCT { ?record rico:title ?title } ${pattern}`)) console.log(triple.object.value);
  }
  const writer = new SparqlEndpointFetcher({ defaultHeaders: new Headers({ Authorization: `Bearer ${token}` }) });
  console.log(String(await writer.fetchAsk(endpoint, "ASK { <urn:x:s> ?p 1 }")));
  await writer.fetchUpdate(endpoint, "INSERT DATA { <urn:x:s> <urn:x:p> 1 }");
  console.log(String(await writer.fetchAsk(endpoint, "ASK { <urn:x:s> ?p 1 }")));
}

main();
