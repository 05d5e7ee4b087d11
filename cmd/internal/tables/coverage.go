package tables

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rumorcheck/rumorcheck/cmd/internal/document"
	"github.com/rumorcheck/rumorcheck/cmd/internal/tables/page"
	"github.com/rumorcheck/rumorcheck/model"
)

// A covered is a result that has a coverage.
type covered struct {
	model.Params
	*document.Coverage
	// label tells it from the job's other results.
	label string
}

func (c covered) sampled() bool { return c.MeanLastNews != "" }

// coveredOf returns nothing unless the job asks for the coverage, so that what
// is printed does not depend on whether a picture needed it.
func coveredOf(d *document.Document) (all []covered) {
	j := &d.Job
	add := func(p model.Params, c *document.Coverage, label func(model.Params) string) {
		if j.Coverage && c != nil && len(c.Final) > 0 {
			all = append(all, covered{p, c, label(p)})
		}
	}
	switch r := d.Results.(type) {
	case *document.ExactReport:
		for _, x := range *r {
			add(x.Params, x.Coverage, axesOf(j).label)
		}
	case *document.SimulateReport:
		for _, x := range *r {
			add(x.Params, x.Coverage, axesOf(j).label)
		}
	case *document.CompareReport:
		for _, x := range *r {
			add(x.Params, x.Coverage, comparison{job: j}.label)
		}
	}
	return all
}

// layOutCoverage prints one coverage in full, and several side by side.
func layOutCoverage(p *page.Page, d *document.Document) {
	all := coveredOf(d)
	if len(all) == 0 {
		return
	}
	if len(d.Job.Cells()) == 1 && d.Command != "compare" {
		layOutFinal(p, all[0])
		layOutLastNews(p, all[0])
	} else {
		layOutFinals(p, all)
	}
	t := p.Table("Last round with news (sampled)", 1, "<of", "mean", "95% confidence interval")
	for _, c := range all {
		if c.sampled() {
			t.Add(c.label, inRounds(c.MeanLastNews), cmp.Or(span(c.LastNewsInterval, inRounds), "none: the runs differ too little, or are too few"))
		}
	}
}

func layOutFinal(p *page.Page, c covered) {
	title := "Live nodes informed in the end (exact)"
	share := "probability"
	if c.sampled() {
		title = "Live nodes informed in the end (sampled)"
		share = "share"
	}
	t := p.Table(title, 2, "informed", "left out", "runs", share, "so many or fewer", "|", "<exactly")
	top := 0.0
	for _, row := range c.Final {
		top = max(top, row.P.Float())
	}
	var f fractions
	for _, row := range c.Shown() {
		leftOut := bin{c.Live() - row.To, c.Live() - row.From}
		bar := min(row.P.Float()/top, 1)
		t.Add(bin{row.From, row.To}, leftOut, unlessZero(row.Count),
			row.P.Probability(), row.CDF.Probability(), bar, f.short(row.Fraction))
	}
	binned := slices.ContainsFunc(c.Final, func(row document.CoverageRow) bool { return row.To > row.From })
	p.Paragraph(when(binned, "The rows differ in width: they are finest at both ends."), f.note())
}

func layOutLastNews(p *page.Page, c covered) {
	top := 0
	for _, bin := range c.LastNews {
		top = max(top, bin.Count)
	}
	t := p.Table("", 1, "last round with news", "runs", "|")
	for _, bin := range c.LastNews {
		t.Add(bin.T, bin.Count, float64(bin.Count)/float64(top))
	}
}

// layOutFinals has a table for each number of live nodes, as that decides the bins.
func layOutFinals(p *page.Page, all []covered) {
	for _, live := range distinct(all, covered.Live) {
		var columns []series
		for _, c := range all {
			if c.Live() == live {
				columns = append(columns, c.finalSeries())
			}
		}
		title := fmt.Sprintf("Probability that so many of %s live nodes are informed in the end", size(live))
		layOutSeries(p, title, "informed", columns)
	}
}

func (c covered) finalSeries() series {
	s := series{c.label + when(c.sampled(), " (sampled)"), map[bin]string{}}
	for _, row := range c.Shown() {
		s.cells[bin{row.From, row.To}] = row.P.Probability()
	}
	return s
}

// coverageColumns are in the CSV of a job that asks for the coverage.
const coverageColumns = `final_from final_to final_p final_cdf final_fraction final_count final_low final_high
	last_news last_news_count mean_last_news`

// coverageRecords has a record for each bin, and for each last round with news.
func coverageRecords(j *document.Job, whole page.Record, c *document.Coverage) (records []page.Record) {
	if !j.Coverage || c == nil {
		return nil
	}
	whole = whole.With(page.Record{"mean_last_news": c.MeanLastNews})
	for _, row := range c.Shown() {
		record := page.Record{
			"final_from":     row.From,
			"final_to":       row.To,
			"final_p":        row.P,
			"final_cdf":      row.CDF,
			"final_fraction": row.Fraction,
			"final_count":    unlessZero(row.Count),
		}
		records = append(records, whole.With(record, intervalRecord("final", row.Interval)))
	}
	for _, bin := range c.LastNews {
		records = append(records, whole.With(page.Record{"last_news": bin.T, "last_news_count": bin.Count}))
	}
	return records
}
