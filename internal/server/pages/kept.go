package pages

import (
	"context"

	"github.com/ricograph/ricograph/internal/backend"
	"github.com/ricograph/ricograph/internal/budget"
	"github.com/ricograph/ricograph/internal/rdf"
	"github.com/ricograph/ricograph/internal/sparql/results"
)

// rowBytes is the memory of a row that is kept: each term becomes a cell, and its text is copied once more to be written.
func rowBytes(row []rdf.Term) (bytes int) {
	const cellBytes = 128
	for _, term := range row {
		bytes += cellBytes + 2*len(term.Value)
	}
	return bytes
}

// keeping is a store for pages and reports, which hold all the rows that they read until their request ends.
type keeping struct{ backend.Reader }

func (k keeping) Query(ctx context.Context, request backend.Request) (*results.Result, error) {
	result, err := k.Reader.Query(ctx, request)
	if err == nil {
		result.Rows = keptRows{result.Rows, budget.Open(ctx, budget.Unlimited)}
	}
	return result, err
}

type keptRows struct {
	results.Rows
	held *budget.Account
}

func (k keptRows) Next() ([]rdf.Term, error) {
	row, err := k.Rows.Next()
	if err == nil {
		err = k.held.Use(rowBytes(row))
	}
	return row, err
}
