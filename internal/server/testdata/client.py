"""Uses an endpoint through SPARQLWrapper. The arguments are its URL and its token."""
import sys

import SPARQLWrapper as wrapper
from SPARQLWrapper.SPARQLExceptions import QueryBadFormed

endpoint, token = sys.argv[1:]
PATTERN = '{ ?record rico:identifier "F12" ; rico:title ?title }'


def run(text, returning=wrapper.JSON, method=wrapper.GET, style=wrapper.URLENCODED):
    client = wrapper.SPARQLWrapper(endpoint, returnFormat=returning)
    client.setCredentials("me", token)
    client.setMethod(method)
    client.setRequestMethod(style)
    client.setQuery(text)
    return client.query()


select = "SELECT ?title " + PATTERN
for method, style in [(wrapper.GET, wrapper.URLENCODED), (wrapper.POST, wrapper.URLENCODED), (wrapper.POST, wrapper.POSTDIRECTLY)]:
    print(run(select, wrapper.JSON, method, style).convert()["results"]["bindings"][0]["title"]["value"])
print(run(select, wrapper.XML).convert().getElementsByTagName("literal")[0].firstChild.data)
print(run(select, wrapper.CSV).convert().decode().splitlines()[1])

construct = "CONSTRUCT { ?record rico:title ?title } " + PATTERN
print(run(construct, wrapper.TURTLE).convert().decode().split('"')[1])
print(next(run(construct, wrapper.RDFXML).convert().objects()))

for number, style in enumerate([wrapper.URLENCODED, wrapper.POSTDIRECTLY]):
    run(f"INSERT DATA {{ <urn:x:s> <urn:x:p> 'é{number}' }}", method=wrapper.POST, style=style)
    print(run(f"ASK {{ <urn:x:s> ?p 'é{number}' }}").convert()["boolean"])

try:
    run("SELECT {")
except QueryBadFormed:
    print("malformed")
