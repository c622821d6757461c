package mapping

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/rdf/terms"
	"github.com/ricograph/ricograph/loader"
)

// foreignClass is ordered so that, of several classes, the greatest says most.
type foreignClass uint8

const (
	untyped foreignClass = iota
	otherClass
	findingAidClass
	instantiationClass
	collectionClass
	recordResourceClass
	recordSetClass
	recordClass
	recordPartClass
)

var foreignClasses = map[string]foreignClass{
	rdf.RiCO + "Instantiation": instantiationClass, "http://purl.org/dc/dcmitype/Collection": collectionClass,
	rdf.RiCO + "RecordResource": recordResourceClass, rdf.RiCO + "RecordSet": recordSetClass,
	terms.FindingAid.Value: findingAidClass,
	rdf.RiCO + "Record":    recordClass, rdf.RiCO + "RecordPart": recordPartClass,
}

// role is what a property means to the mapping.
type role uint8

const (
	noRole role = iota
	roleWrittenExtent
	roleExtent
	// roleWiderExtent sums up what roleExtent gives in detail.
	roleWiderExtent
	roleCarrier
	roleText
	roleQuantity
	roleUnit
	roleExtentType
	roleTitle
	roleOtherTitle
	roleName
	roleLabel
	roleIdentifier
	roleMatchKey
	roleHolder
	// roleOwnParent is one of the two links that the reports follow.
	roleOwnParent
	roleParent
	roleInstantiation
	roleForm
	roleDescribed
)

// propertyRole says whether a property's subject has the role, or its object.
type propertyRole struct {
	role    role
	inverse bool
}

var propertyRoles = func() map[string]propertyRole {
	roles := map[string]propertyRole{}
	assign := func(meaning propertyRole, namespace, names string) {
		for _, name := range strings.Fields(names) {
			roles[namespace+name] = meaning
		}
	}
	for meaning, names := range map[propertyRole]string{
		{role: roleWrittenExtent}: "recordResourceExtent",
		{role: roleExtent}:        "hasExtent instantiationExtent carrierExtent contentExtent",
		{roleExtent, true}:        "isExtentOf",
		{role: roleText}:          "textualValue",
		{role: roleQuantity}:      "quantity",
		{role: roleUnit}:          "unitOfMeasurement hasUnitOfMeasurement",
		{role: roleExtentType}:    "hasExtentType",
		{role: roleTitle}:         "title",
		{role: roleName}:          "name hasOrHadAgentName hasAgentName hasOrHadName",
		{role: roleIdentifier}:    "identifier",
		{role: roleForm}:          "hasDocumentaryFormType",
		{role: roleDescribed}:     "describesOrDescribed describes",
		{roleDescribed, true}:     "isOrWasDescribedBy isDescribedBy",
		{role: roleHolder}:        "hasOrHadHolder",
		{role: roleOwnParent}:     "isDirectlyIncludedIn isDirectConstituentOf",
		{role: roleParent}: "isOrWasIncludedIn isIncludedInTransitive includedIn isOrWasConstituentOf " +
			"isConstituentOfTransitive isDirectPartOf isOrWasPartOf isPartOfTransitive isPartOf",
		{roleParent, true}: "directlyIncludes includesOrIncluded includesTransitive includes hasDirectConstituent " +
			"hasOrHadConstituent hasConstituentTransitive hasDirectPart hasOrHadPart hasPartTransitive hasPart",
		{role: roleInstantiation}: "hasInstantiation hasOrHadInstantiation hasOrHadAnalogueInstantiation hasOrHadDigitalInstantiation",
		{roleInstantiation, true}: "isInstantiationOf isOrWasInstantiationOf isOrWasAnalogueInstantiationOf isOrWasDigitalInstantiationOf",
	} {
		assign(meaning, rdf.RiCO, names)
	}
	for _, namespace := range []string{rdf.DC, rdf.DCTerms} {
		assign(propertyRole{role: roleExtent}, namespace, "extent")
		assign(propertyRole{role: roleOtherTitle}, namespace, "title")
	}
	for _, namespace := range []string{rdf.ISBDM, "https://www.iflastandards.info/ISBDM/elements/"} {
		assign(propertyRole{role: roleExtent}, namespace, "P1275")
		assign(propertyRole{role: roleWiderExtent}, namespace, "P1023")
		assign(propertyRole{role: roleCarrier}, namespace, "P1022")
		assign(propertyRole{role: roleOtherTitle}, namespace, "P1038")
	}
	assign(propertyRole{role: roleParent}, rdf.DCTerms, "isPartOf")
	assign(propertyRole{roleParent, true}, rdf.DCTerms, "hasPart")
	roles[terms.MatchKey.Value] = propertyRole{role: roleMatchKey}
	assign(propertyRole{role: roleText}, rdf.RDF, "value")
	assign(propertyRole{role: roleLabel}, rdf.RDFS, "label")
	assign(propertyRole{role: roleLabel}, rdf.SKOS, "prefLabel")
	return roles
}()

// Triple copies a triple of RDF input. Finish then adds what the reports need, and takes nothing away.
func (m *Mapper) Triple(triple rdf.Triple, at loader.Position) error {
	m.add(triple.Subject, triple.Predicate, triple.Object)
	m.summary.CopiedTriples++
	switch triple.Predicate {
	case terms.Type:
		subject := m.foreign.mention(triple.Subject, at)
		if subject.class == untyped {
			m.foreign.place(subject, at)
		}
		subject.class = max(subject.class, otherClass, foreignClasses[triple.Object.Value])
	case terms.File, terms.MeasureFamily, terms.Omission:
		m.foreign.mention(triple.Subject, at).mapped = true
	case terms.UnreadStatement:
		m.summary.Unread++
	case terms.Internal:
		if m.options.PublicOnly {
			return &loader.Error{Position: at, Cause: errors.New(
				"an internal record, which --public-only cannot take out of RDF; load the catalogue files instead")}
		}
	default:
		m.foreign.note(triple, at)
	}
	return cmp.Or(m.err, m.foreign.err)
}

func (g *foreignGraph) note(triple rdf.Triple, at loader.Position) {
	meaning := propertyRoles[triple.Predicate.Value]
	subject, object := triple.Subject, triple.Object
	if meaning.inverse {
		subject, object = object, subject
	}
	if meaning.role != noRole && subject.Kind != rdf.KindLiteral {
		g.addFact(g.mention(subject, at), meaning.role, object)
	}
}

// isRecord takes anything with an extent for a record, unless it is an instantiation of one.
func (r *resource) isRecord() bool {
	return r != nil && (r.class >= collectionClass ||
		r.class != instantiationClass && r.has(roleWrittenExtent, roleExtent, roleWiderExtent, roleCarrier))
}

// isFindingAid is true of a description of records. One that is part of a set is a holding like any other.
func (g *foreignGraph) isFindingAid(r *resource) bool {
	if r.mapped || r.class != recordClass && r.class != recordResourceClass || r.has(roleOwnParent, roleParent) {
		return false
	}
	return slices.Contains(r.objects(roleForm), terms.FindingAidForm) ||
		slices.ContainsFunc(r.objects(roleDescribed), func(described rdf.Term) bool { return g.find(described).isRecord() })
}
