package compare

import (
	"bytes"
	_ "embed"
	"html/template"
	"regexp"
	"strings"

	"github.com/hopsmith/hopsmith/compare/internal/chart"
	"github.com/hopsmith/hopsmith/harness"
)

//go:embed report.html.tmpl
var reportSource string

var reportTemplate = template.Must(template.New("report").Parse(reportSource))

// ReportOptions are the choices about a report.
type ReportOptions struct {
	// ECharts, if set, is the text of echarts.min.js, to put in the page. Otherwise
	// the page loads it from the web, and shows static charts if it cannot.
	ECharts []byte
}

type page struct {
	Study      *harness.Study
	Simulators string
	Radio      string
	Summary    table
	Panels     []figurePanel
	Cautions   []string
	Details    []section

	Contrasts      []section
	ContrastPanels []figurePanel

	Judgement      *Judgement
	Verdicts       table
	Interval, Rule string
	Differences    []string
	Untaken        table
	Agreement      []figure

	ScriptURL string
	Script    template.JS
}

type figurePanel struct {
	Title   string
	Figures []figure
}

type figure struct {
	Title   string
	Height  int
	IsWide  bool
	SVG     template.HTML
	Options map[string]any
}

// liveRoom is the pixels of height that ECharts needs beyond a static chart's.
const liveRoom = 30

// endsScript finds what would end an inline script early. A backslash after < keeps it the same JavaScript.
var endsScript = regexp.MustCompile(`(?i)<(/script|!--)`)

// Report returns a study as one HTML page.
func Report(study *harness.Study, options ReportOptions) ([]byte, error) {
	painter, groups := newPainter(study), groupsOf(study)
	p := page{
		Study:      study,
		Simulators: strings.Join(distinct(study.Results, func(r harness.Result) string { return r.Simulator }), " and "),
		Radio:      sharedRadio(study),
		Summary:    painter.summaryTable(study),
		Cautions:   painter.cautions(groups),
		Details:    painter.details(groups),
		Contrasts:  painter.differences(study),
		ScriptURL:  chart.ScriptURL(),
		Script:     template.JS(endsScript.ReplaceAll(options.ECharts, []byte(`<\$1`))),
	}
	var err error
	if p.Panels, err = figurePanels(painter.metricPanels(groups)); err != nil {
		return nil, err
	}
	if p.ContrastPanels, err = figurePanels(painter.differencePanels(study)); err != nil {
		return nil, err
	}
	if isValidation(study) {
		j := Judge(study)
		figures, err := figuresOf(painter.agreementCharts(j))
		if err != nil {
			return nil, err
		}
		p.Judgement, p.Verdicts, p.Differences, p.Untaken, p.Agreement = j, j.table(), j.differences(), j.untakenTable(), figures
		p.Interval, p.Rule = percent(j.confidence()), j.rule()
	}
	var out bytes.Buffer
	err = reportTemplate.Execute(&out, p)
	return out.Bytes(), err
}

func isValidation(study *harness.Study) bool { return len(study.Exact) > 0 }

func figurePanels(panels []panel) (all []figurePanel, err error) {
	for _, panel := range panels {
		figures, err := figuresOf(panel.charts)
		if err != nil {
			return nil, err
		}
		all = append(all, figurePanel{panel.title, figures})
	}
	return all, nil
}

func figuresOf(charts []*chart.Chart) ([]figure, error) {
	figures := make([]figure, len(charts))
	for i, c := range charts {
		// The SVG writer escapes all text.
		svg, err := c.SVG()
		if err != nil {
			return nil, err
		}
		width, height := c.Size()
		figures[i] = figure{Title: c.Title, Height: height + liveRoom, IsWide: width > chart.ColumnWidth, SVG: template.HTML(svg), Options: c.Options()}
	}
	return figures, nil
}
