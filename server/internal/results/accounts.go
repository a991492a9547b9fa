package results

import (
	"context"
	"strconv"

	"earthmover/server/internal/store"
)

// denseAccountLines is about where the accounts of a dense plan are cut.
const denseAccountLines = 5000

// Accounts is a [Ledger] worked out once, for a page that asks again at each key of a filter.
// Requests share it: change nothing.
type Accounts struct {
	*Answer
	List             ShippingList
	Sources, Targets []Leftover
	// Savings is nil where they are not known.
	Savings []float64
}

// Accounts takes a result that has a plan.
func (l *Loader) Accounts(ctx context.Context, run *store.Run, index int) (*Accounts, error) {
	return l.accounts.get(ctx, cacheKey{run.ID, strconv.Itoa(index)}, func() (*Accounts, int, error) {
		answer, err := l.Answer(ctx, run, index)
		if err != nil {
			return nil, 0, err
		}
		accounts, ledger := &Accounts{Answer: answer}, answer.Ledger(run, index)
		err = l.Drawing.Do(ctx, func() error {
			accounts.List, accounts.Savings = ledger.ShippingList(denseAccountLines), ledger.Savings()
			accounts.Sources, accounts.Targets = ledger.Leftovers()
			return nil
		})
		const bytesPerEntry = 64 // with its share of the answer, which the accounts keep alive
		entries := accounts.List.Len() + len(accounts.Sources) + len(accounts.Targets)
		return accounts, bytesPerEntry*entries + problemBytes(answer.Problem), err
	})
}
