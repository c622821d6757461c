package correct

// A record that has left the store may have been withheld as private, and its IRI, extent and reason could show
// it. So they are encrypted, under a key that comes from the record's title, and opened if the record comes back.

import (
	"crypto/aes"
	"crypto/cipher"
	"crypto/md5"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"path"
	"strings"

	"github.com/ricograph/ricograph/internal/report"
)

// digestOf narrows the search for a record to a few, and is too short to identify it. Every store can work out an MD5.
func digestOf(record string) string {
	sum := md5.Sum([]byte(record))
	return hex.EncodeToString(sum[:3])
}

// digestIn returns the digest of its record that a correction's IRI holds.
func digestIn(correction string) string {
	digest, _, _ := strings.Cut(path.Base(correction), "-")
	return digest
}

type secret struct {
	Record, Extent, Reason, Fingerprint string
}

// lock takes one of the digests in a record's fingerprint.
func lock(digest string) cipher.AEAD {
	key := sha256.Sum256([]byte(digest))
	block, _ := aes.NewCipher(key[:])                // The key has a right length.
	sealer, _ := cipher.NewGCMWithRandomNonce(block) // The block is one of AES.
	return sealer
}

func seal(correction report.Correction) string {
	plain, _ := json.Marshal(secret{correction.Record, correction.Extent, correction.Reason, correction.Fingerprint}) // Strings always encode.
	first, _, _ := strings.Cut(correction.Fingerprint, " ")
	return hex.EncodeToString(lock(first).Seal(nil, nil, plain, nil))
}

// unseal opens a correction, if it was sealed for a record with one of this record's names.
func unseal(correction report.Correction, record *report.Record) (report.Correction, bool) {
	sealed, _ := hex.DecodeString(correction.Sealed) // What is damaged does not open.
	for digest := range strings.FieldsSeq(record.Fingerprint()) {
		var held secret
		if plain, err := lock(digest).Open(nil, nil, sealed, nil); err == nil && json.Unmarshal(plain, &held) == nil {
			correction.Record, correction.Extent, correction.Reason, correction.Fingerprint = held.Record, held.Extent, held.Reason, held.Fingerprint
			return correction, true
		}
	}
	return correction, false
}
