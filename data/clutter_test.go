package data_test

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/seqmine/seqmine/data"
	"github.com/seqmine/seqmine/solver"
)

// language is a planner's headings.
type language struct {
	job, machine, minutes, due, release, weight, family, fromTo, total, id, entered, notes, setting string
	machines                                                                                        []string
}

var languages = []language{
	{"Job", "Work centre", "Minutes", "Due date", "Release", "Weight", "Family", "From / to", "Total", "Customer no.",
		"Entered", "Notes", "Setting", []string{"Saw", "Drill", "Sand", "Paint", "Pack"}},
	{"Auftrag", "Maschine", "Dauer", "Liefertermin", "Freigabe", "Gewichtung", "Familie", "von \\ nach", "Summe",
		"Kundennummer", "Erfasst", "Bemerkung", "Einstellung", []string{"Säge", "Bohren", "Schleifen", "Lack", "Packen"}},
	{"Pedido", "Máquina", "Tiempo", "Fecha de entrega", "Llegada", "Peso", "Familia", "de / a", "Suma", "Nº cliente",
		"Alta", "Observaciones", "Parámetro", []string{"Corte", "Taladro", "Lijado", "Pintura", "Embalaje"}},
	{"Заказ", "Станок", "Время", "Срок", "Готовность", "Вес", "Семейство", "", "Итого", "Код клиента",
		"Принят", "Примечание", "Параметр", []string{"Пила", "Сверло", "Шлифовка", "Покраска", "Упаковка"}},
	{"job", "machine", "p", "d_j", "r_j", "w_j", "family", "", "sum", "id", "created", "comment", "parameter",
		[]string{"M1", "M2", "M3", "M4", "M5"}},
	// The vocabulary has none of these, so such a shop has only its times.
	{job: "Tilaus", machine: "Kone", minutes: "Kesto", total: "Yhteensä", id: "Lipuke", entered: "Kirjattu",
		notes: "Huomiot", setting: "Asetus", machines: []string{"Saha", "Pora", "Hionta", "Maalaus", "Pakkaus"}},
}

// page is rows of cells, some of which are numbers or dates in a workbook.
type page [][]string

// planner writes one random shop as people do.
type planner struct {
	*rand.Rand
	language
	shop          *solver.Instance
	jobs, kinds   []string
	times, setups [][]int64
	details       solver.Details
}

func (p *planner) maybe() bool { return p.IntN(2) == 0 }

func (p *planner) draw(count int, least, most int64) []int64 {
	values := make([]int64, count)
	for k := range values {
		values[k] = least + p.Int64N(most-least+1)
	}
	return values
}

func newPlanner(seed uint64) *planner {
	p := &planner{Rand: rand.New(rand.NewPCG(seed, 22))}
	p.language = languages[p.IntN(len(languages))]
	jobs := 3 + p.IntN(8)
	p.machines = p.machines[:2+p.IntN(4)]
	names := []string{"Bench", "Crate", "Easel", "Oak door", "Ladder", "Stool", "Gate 2", "Rack", "Shelf", "Desk"}
	isNumbered := p.IntN(4) == 0
	for j := range jobs {
		p.jobs = append(p.jobs, names[j])
		if isNumbered {
			p.jobs[j] = strconv.Itoa(40100 + 7*j)
		}
		p.times = append(p.times, p.draw(len(p.machines), 1, 99))
	}
	for _, detail := range []*[]int64{&p.details.Due, &p.details.Release, &p.details.Weights} {
		if p.due != "" && p.maybe() {
			*detail = p.draw(jobs, 2, 300)
		}
	}
	if p.due != "" && p.maybe() {
		p.kinds = []string{"white", "ochre", "black"}
		for f := range p.kinds {
			p.setups = append(p.setups, p.draw(len(p.kinds), 1, 30))
			p.setups[f][f] = 0
		}
		for range jobs {
			p.details.Setups.Family = append(p.details.Setups.Family, p.IntN(len(p.kinds)))
		}
		copy(p.details.Setups.Family, []int{0, 1})
		p.details.Setups.Between = slices.Repeat([][][]int64{p.setups}, len(p.machines))
	}
	p.shop, _ = solver.NewInstance("", p.times)
	p.shop, _ = p.shop.With(p.details)
	return p
}

func (p *planner) column(heading string, cell func(job int) string) []string {
	column := []string{heading}
	for j := range p.jobs {
		column = append(column, cell(j))
	}
	return column
}

// attributes returns the columns that are no times, in any order: details, and clutter.
func (p *planner) attributes() (columns page) {
	for heading, values := range map[string][]int64{p.due: p.details.Due, p.release: p.details.Release, p.weight: p.details.Weights} {
		if values != nil {
			columns = append(columns, p.column(heading, func(j int) string { return fmt.Sprint(values[j]) }))
		}
	}
	slices.SortFunc(columns, slices.Compare)
	if p.kinds != nil {
		columns = append(columns, p.column(p.family, func(j int) string { return p.kinds[p.details.Setups.Family[j]] }))
	}
	if p.maybe() {
		columns = append(columns, p.column(p.id, func(j int) string { return fmt.Sprint(7000 + 13*j) }))
	}
	if p.maybe() {
		columns = append(
			columns,
			p.column(p.entered, func(j int) string { return monday.AddDate(0, 0, j/2).Format(time.DateOnly) }),
		)
	}
	if p.maybe() {
		columns = append(
			columns,
			p.column(p.notes, func(int) string { return []string{"", "", "rush", "see page 12"}[p.IntN(4)] }),
		)
	}
	p.Shuffle(len(columns), func(a, b int) { columns[a], columns[b] = columns[b], columns[a] })
	return columns
}

func turned(columns page) page {
	rows := make(page, len(columns[0]))
	for _, column := range columns {
		for k, cell := range column {
			rows[k] = append(rows[k], cell)
		}
	}
	return rows
}

// wide has a column for each machine, perhaps with totals.
func (p *planner) wide(mayTotal bool) (columns page) {
	attributes := p.attributes()
	before := p.IntN(len(attributes) + 1)
	columns = append(page{p.column(p.job, func(j int) string { return p.jobs[j] })}, attributes[:before]...)
	sums := map[string]int64{}
	for i, machine := range p.machines {
		columns = append(columns, p.column(machine, func(j int) string {
			sums[machine] += p.times[j][i]
			return fmt.Sprint(p.times[j][i])
		}))
	}
	if mayTotal && p.IntN(3) == 0 && (p.due != "" || len(p.jobs) > 4) {
		columns = append(columns, p.column(p.total, func(j int) string { return fmt.Sprint(p.shop.TotalTime(j)) }))
	}
	columns = append(columns, attributes[before:]...)
	if mayTotal && p.IntN(3) == 0 && (p.due != "" || len(p.jobs) > 4) {
		for c, column := range columns {
			columns[c] = append(column, strings.TrimPrefix(fmt.Sprint(sums[column[0]]), "0"))
		}
		columns[0][len(p.jobs)+1] = p.total
	}
	return columns
}

func (p *planner) long() page {
	attributes := turned(append(page{p.column(p.job, func(j int) string { return p.jobs[j] })}, p.attributes()...))
	rows := page{append(attributes[0], p.machine, p.minutes)}
	for j := range p.jobs {
		for i, machine := range p.machines {
			rows = append(rows, append(slices.Clone(attributes[j+1]), machine, fmt.Sprint(p.times[j][i])))
		}
	}
	return rows
}

func (p *planner) changeovers() page {
	across := p.Perm(len(p.kinds))
	rows := page{{p.fromTo}}
	for _, to := range across {
		rows[0] = append(rows[0], p.kinds[to])
	}
	for _, from := range p.Perm(len(p.kinds)) {
		row := []string{p.kinds[from]}
		for _, to := range across {
			row = append(row, fmt.Sprint(p.setups[from][to]))
		}
		rows = append(rows, row)
	}
	return rows
}

// pages returns the table of times under titles and over notes, and the other tables.
func (p *planner) pages(layout string) []page {
	var main page
	switch layout {
	case "a row per job":
		main = turned(p.wide(true))
	case "a row per machine":
		main = p.wide(true)
		main[0][0] = p.machine
		if p.due == "" {
			main[0][0] = "Machine" // nothing else could tell
		}
	default:
		main = p.long()
	}
	if p.IntN(3) == 0 {
		width := len(main[0]) + 1
		for k, note := range (page{{"Shift starts", "06:00"}, {"Operators", "4"}, {"Ask stores"}}) {
			main[k] = slices.Concat(main[k], make([]string, width-len(main[k])), note)
		}
	}
	if p.maybe() {
		main = slices.Concat(page{{"Plan for week 12"}, {"Printed", "2027-01-04"}, nil}[p.IntN(2):], main)
	}
	if p.maybe() {
		main = append(main, nil, []string{"Checked by the planner"}, []string{"Version:", "3"})
	}
	pages := []page{main}
	if p.kinds != nil {
		pages = append(pages, p.changeovers())
	}
	if p.IntN(3) == 0 {
		pages = append(pages, page{{p.setting, "Value"}, {"Shift length", "480"}, {"Break", "30"}})
	}
	if p.IntN(8) == 0 {
		pages = append(pages, page{{"Operator", "Hours", "Days"}, {"Ann", "38", "5"}, {"Bo", "20", "3"}})
	} else {
		p.Shuffle(len(pages), func(a, b int) { pages[a], pages[b] = pages[b], pages[a] })
	}
	return pages
}

func (p *planner) asText(pages []page) string {
	var text bytes.Buffer
	w := csv.NewWriter(&text)
	w.Comma, w.UseCRLF = []rune(",;\t")[p.IntN(3)], p.maybe()
	rows := stacked(pages)
	width := 0
	if p.maybe() { // as a spreadsheet pads them
		width = len(slices.MaxFunc(rows, func(a, b []string) int { return len(a) - len(b) }))
	}
	for _, row := range rows {
		w.Write(append(row, make([]string, max(width-len(row), 0))...))
	}
	w.Flush()
	return text.String()
}

func stacked(pages []page) (rows page) {
	for _, own := range pages {
		rows = append(append(rows, own...), nil)
	}
	return rows
}

func (p *planner) asWorkbook(pages []page) string {
	if p.maybe() {
		pages = []page{stacked(pages)}
	}
	book := excelize.NewFile()
	for k, rows := range pages {
		sheet := fmt.Sprint("Sheet", k+1)
		book.NewSheet(sheet)
		left, top := 1+p.IntN(3), 1+p.IntN(3)
		for r, row := range rows {
			for c, text := range row {
				cell, _ := excelize.CoordinatesToCellName(left+c, top+r)
				if number, err := strconv.Atoi(text); err == nil {
					book.SetCellValue(sheet, cell, number)
				} else if date, err := time.Parse(time.DateOnly, text); err == nil {
					book.SetCellValue(sheet, cell, date)
				} else {
					book.SetCellStr(sheet, cell, text)
				}
			}
		}
	}
	saved, _ := book.WriteToBuffer()
	return saved.String()
}

// asRecords has no place for changeovers.
func (p *planner) asRecords(rows page) string {
	p.shop = p.shop.Without(solver.SetupTimes)
	var records []string
	for _, row := range rows[1:] {
		var members []string
		for c, text := range row {
			if !json.Valid([]byte(text)) {
				text = strconv.Quote(text)
			}
			members = append(members, fmt.Sprintf("%q: %s", rows[0][c], text))
		}
		records = append(records, "{"+strings.Join(members, ", ")+"}")
	}
	list := "[" + strings.Join(records, ",\n") + "]"
	if p.maybe() {
		return `{"week": 12, "rows": ` + list + "}"
	}
	return list
}

func (p *planner) write(layout, form string) string {
	switch {
	case form == "text":
		return p.asText(p.pages(layout))
	case form == "workbook":
		return p.asWorkbook(p.pages(layout))
	case layout == "a row per operation":
		return p.asRecords(p.long())
	}
	return p.asRecords(turned(p.wide(false)))
}

func TestAClutteredSheetGivesItsShopOrARefusal(t *testing.T) {
	const trials = 1500
	refused, written := map[string]int{}, map[string]int{}
	for seed := range uint64(trials) {
		p := newPlanner(seed)
		layout := []string{"a row per job", "a row per machine", "a row per operation"}[seed%3]
		form := []string{"text", "text", "workbook", "JSON"}[seed%4]
		file := p.write(layout, form)
		written[form]++
		instances, err := data.Format{}.Read(strings.NewReader(file), "f")
		if err != nil {
			refused[form]++
		} else if got, want := describeShop(instances[0]), describeShop(p.shop); got != want {
			if form == "workbook" {
				file = ""
			}
			t.Errorf("seed %d, %s, %s:\n%s\ngot  %.200s\nwant %.200s", seed, layout, form, file, got, want)
		}
	}
	for _, form := range slices.Sorted(maps.Keys(written)) {
		t.Logf("%s: refused %d of %d", form, refused[form], written[form])
		if 5*refused[form] > written[form] {
			t.Errorf("%s: too many were refused", form)
		}
	}
}

// withStations adds numbers under headings that no vocabulary has, and perhaps skips, a table of
// stations and a sheet of orders that name products. It returns the pages, and the stray heading.
func (p *planner) withStations(isLong, isDeclared, isLinked bool) ([]page, string) {
	const stray = "Kiinteä"
	stations := solver.Stations{Counts: slices.Repeat([]int{1}, len(p.machines))}
	list := page{{"Station", "Machines"}}
	for i, machine := range p.machines {
		if isDeclared && i > 0 {
			stations.Counts[i] += p.IntN(3)
		}
		list = append(list, []string{machine, fmt.Sprint(stations.Counts[i])})
	}
	p.details.Stations, p.details.Setups, p.kinds = stations, solver.Setups{}, nil
	p.shop, _ = p.shop.With(p.details)
	numbers := p.column(stray, func(int) string { return fmt.Sprint(5 + p.IntN(90)) })
	columns := p.wide(false)
	pages := []page{turned(slices.Insert(columns, 1+p.IntN(len(columns)), numbers))}
	if isLinked {
		orders := slices.Concat(page{columns[0], numbers}, p.attributes())
		p.details = solver.Details{}
		if pages = []page{turned(orders), p.long()}; !isLong {
			products := p.column("Product", func(j int) string { return "type " + p.jobs[j] })
			pages = []page{turned(slices.Insert(orders, 1, products)), turned(slices.Replace(p.wide(false), 0, 1, products))}
		}
	}
	if isDeclared {
		pages = append(pages, list)
	}
	p.Shuffle(len(pages), func(a, b int) { pages[a], pages[b] = pages[b], pages[a] })
	return pages, stray
}

func TestStrayNumbersLinkedSheetsAndStationsNeverGiveAWrongShopInSilence(t *testing.T) {
	const trials = 600
	right := 0
	for seed := range uint64(trials) {
		p := newPlanner(seed)
		isDeclared := seed%3 > 0
		pages, stray := p.withStations(p.maybe(), isDeclared, p.maybe())
		file := []func([]page) string{p.asText, p.asText, p.asText, p.asWorkbook}[seed%4](pages)
		reading, err := data.Format{}.Inspect(strings.NewReader(file), "f")
		if err != nil {
			continue
		}
		in := reading.Instances[0]
		if describeShop(in) == describeShop(p.shop) && reflect.DeepEqual(in.Stations(), p.shop.Stations()) {
			right++
		} else if isTold := strings.Contains(strings.Join(reading.Assumed, ""), stray); isDeclared || !isTold {
			t.Errorf("seed %d: %q\ngot %.200s, want %.200s; %v", seed, pages, describeShop(in), describeShop(p.shop), reading.Assumed)
		}
	}
	if t.Logf("%d of %d were read rightly", right, trials); 3*right < 2*trials {
		t.Error("that is too few")
	}
}
