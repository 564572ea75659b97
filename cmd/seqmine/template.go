package main

import (
	"context"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
	"github.com/seqmine/seqmine/solver/calendar"
)

// exampleShop is the template's. It goes through the reader and the writer, as any file that is converted does.
const exampleShop = `Order,Family,Prepress,Print,Laminate,Cut,Due
Posters,matt,30,240,60,40,2027-01-12
Flyers,gloss,20,180,,50,2027-01-11
Menus,gloss,45,120,90,30,2027-01-12 12:00
Cards,matt,25,90,45,60,2027-01-13
Booklets,matt,60,420,,120,2027-01-12

Station,Machines,Wait after,Shifts
Prepress,1,,
Print,2,120,
Laminate,1,,Mon-Fri 06:00-14:00
Cut,1,,

Setups on Print
From / to,matt,gloss
matt,0,20
gloss,35,0
`

func (a *app) template() *cobra.Command {
	return &cobra.Command{
		Use:   "template FILE.xlsx",
		Short: "Write an example workbook to fill in with your own shop",
		Long: `Write a small workbook with orders, stations, changeovers, down times and the plan's settings.
Replace its rows with your own. It is read with no question, and needs no flag.`,
		Example: "  seqmine template shop.xlsx\n  seqmine solve shop.xlsx --method best --timetable plan.xlsx",
		Args: cobra.MatchAll(cobra.ExactArgs(1), func(_ *cobra.Command, args []string) error {
			_, err := withExtension("xlsx")(args[0])
			return err
		}),
		RunE: a.action(a.writeTemplate),
	}
}

func (a *app) writeTemplate(_ context.Context, args []string) error {
	if fileExists(args[0]) {
		return fmt.Errorf("%s exists, and may hold your own shop; choose another name, or remove it", args[0])
	}
	a.allowReplacing(args[0])
	shops, err := data.Format{Unit: solver.Minutes, Hours: calendar.Hours{
		Start: time.Date(2027, 1, 11, 6, 0, 0, 0, time.UTC), Shifts: []string{"Mon-Fri 06:00-22:00"},
		Down: []string{"Print 2: 2027-01-11 10:00..2027-01-11 12:00"},
	}}.Read(strings.NewReader(exampleShop), "example")
	if err != nil {
		return err
	}
	shops[0].Aim = new(solver.Tardiness)
	err = a.streamFile(args[0], func(w io.Writer) error { _, err := data.Write(w, shops[0], "xlsx"); return err })
	if err == nil {
		a.warnf("wrote %s; try `seqmine solve %[1]s --method best`", args[0])
	}
	return err
}
