package role

import (
	"strings"
	"testing"

	"github.com/seqmine/seqmine/data/internal/block"
	"github.com/seqmine/seqmine/data/internal/ledger"
	"github.com/seqmine/seqmine/data/internal/source"
	"github.com/seqmine/seqmine/solver"
)

// rolesOf returns each heading with its role, or the refusal.
func rolesOf(t *testing.T, text string, options ledger.Options) string {
	options.Benchmark = func([][]int64) string { return "" }
	l := ledger.New("f", options)
	sheets, err := source.Read(l, strings.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	groups, err := block.Find(l, sheets)
	if err == nil {
		_, err = Assign(l, groups[0], block.Group{})
	}
	if err != nil {
		return err.Error()
	}
	var roles []string
	for _, r := range l.Roles {
		roles = append(roles, r.Heading+":"+r.Role)
	}
	return strings.Join(roles, ", ")
}

func TestStrongerEvidenceDecidesARole(t *testing.T) {
	const (
		twoDates  = "Job,Saw,Sand,Due,Van\na,1,2,9,8\nb,3,4,12,11\n"
		total     = "Job,Saw,Sand,Total\na,1,2,3\nb,3,4,7\n"
		priority  = "Job,Saw,Sand,Priority\na,1,2,1\nb,3,4,2\n"
		colours   = "Job,Saw,Sand,Shade\na,1,2,oak\nb,3,4,ash\n"
		setups    = "\nFrom / to,oak,ash\noak,0,1\nash,2,0\n"
		ownSetups = "Job,Saw,Sand,Clean\na,1,2,5\nb,3,4,6\n"
	)
	for _, c := range []struct {
		text    string
		options ledger.Options
		want    string
	}{
		{twoDates, ledger.Options{}, "Job:names, Saw:times, Sand:times, Due:due dates"},
		{twoDates, ledger.Options{As: []string{"due=Van"}}, "Due:left out, Van:due dates"},
		{total, ledger.Options{}, "Total:left out"},
		{total, ledger.Options{As: []string{"machine=Total"}}, "Total:times"},
		{priority, ledger.Options{Needs: solver.JobWeights}, "may or may not hold them"},
		{priority, ledger.Options{Needs: solver.JobWeights, Drop: []string{"Priority"}}, "Priority:left out"},
		{colours, ledger.Options{}, "Shade:left out"},
		{colours + setups, ledger.Options{}, "Shade:families"},
		{colours + setups, ledger.Options{Drop: []string{"Shade"}}, `has setups, but none for "a"`},
		{ownSetups, ledger.Options{As: []string{"setup=Clean"}}, "Clean:setups"},
		{strings.Replace(ownSetups, "Clean", "Lathe setup", 1), ledger.Options{}, "names none of the machines"},
	} {
		if got := rolesOf(t, c.text, c.options); !strings.Contains(got, c.want) {
			t.Errorf("%q with --as %v and --drop %v:\ngot  %s\nwant %s", c.text, c.options.As, c.options.Drop, got, c.want)
		}
	}
}
