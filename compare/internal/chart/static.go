package chart

import (
	"bytes"
	"image/color"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"
)

const pixel = vg.Inch / 96

// SVG draws the chart as an svg element.
func (c *Chart) SVG() ([]byte, error) {
	svg, err := c.render(vgsvg.New(c.lengths()))
	return svg[max(0, bytes.Index(svg, []byte("<svg"))):], err
}

// PDF draws the chart on a page of its own size.
func (c *Chart) PDF() ([]byte, error) { return c.render(vgpdf.New(c.lengths())) }

func (c *Chart) lengths() (width, height vg.Length) {
	w, h := c.Size()
	return vg.Length(w) * pixel, vg.Length(h) * pixel
}

func (c *Chart) render(target vg.CanvasWriterTo) ([]byte, error) {
	p := c.axes()
	p.Add(marks{c})
	canvas := draw.Crop(draw.New(target), 2*pixel, -14*pixel, 2*pixel, -6*pixel)
	if !c.Rows {
		c.drawLegend(canvas)
		canvas = draw.Crop(canvas, 0, 0, 0, -vg.Length(18*c.legendLines()+4)*pixel)
	}
	p.Draw(canvas)
	var out bytes.Buffer
	_, err := target.WriteTo(&out)
	return out.Bytes(), err
}

func sans(pixels vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: pixels * pixel}
}

func rgb(value uint32) color.Color {
	return color.RGBA{R: uint8(value >> 16), G: uint8(value >> 8), B: uint8(value), A: 0xff}
}

func (c *Chart) axes() *plot.Plot {
	p := plot.New()
	grid := plotter.NewGrid()
	grid.Horizontal.Color, grid.Vertical.Color = rgb(0xe4e4e4), nil
	positions, values := &p.X, &p.Y
	if c.Rows {
		positions, values = values, positions
		grid.Horizontal.Color, grid.Vertical.Color = grid.Vertical.Color, grid.Horizontal.Color
		positions.Scale = plot.InvertedScale{Normalizer: plot.LinearScale{}}
	}
	p.Add(grid)
	for _, axis := range []*plot.Axis{positions, values} {
		axis.Label.TextStyle.Font, axis.Tick.Label.Font = sans(12), sans(12)
	}
	values.Label.Text, positions.Label.Text = c.Value, c.Position
	values.Min, values.Max = c.valueRange()
	values.Tick.Marker = roundTicks{}

	var ticks plot.ConstantTicks
	for i, name := range c.Categories {
		ticks = append(ticks, plot.Tick{Value: float64(i), Label: name})
	}
	positions.Min, positions.Max = -0.5, float64(len(ticks))-0.5
	if at := c.positions(); len(ticks) == 0 && len(at) > 0 {
		for _, position := range at {
			ticks = append(ticks, plot.Tick{Value: position, Label: strconv.FormatFloat(position, 'f', -1, 64)})
		}
		room := 0.04 * (at[len(at)-1] - at[0])
		positions.Min, positions.Max = at[0]-room, at[len(at)-1]+room
	}
	positions.Tick.Marker = ticks
	const mostLabels = 12
	if len(c.Categories) == 0 && len(ticks) > mostLabels {
		positions.Tick.Marker = roundTicks{}
	}
	return p
}

func (c *Chart) positions() []float64 {
	var all []float64
	for _, s := range c.Series {
		for _, m := range s.Marks {
			all = append(all, m.Position)
		}
	}
	slices.Sort(all)
	return slices.Compact(all)
}

func (c *Chart) drawLegend(canvas draw.Canvas) {
	style := draw.TextStyle{Color: color.Black, Font: sans(12), YAlign: draw.YCenter, Handler: plot.DefaultTextHandler}
	for i, s := range c.Series {
		at := vg.Point{
			X: canvas.Min.X + vg.Length(56+150*(i%legendColumns))*pixel,
			Y: canvas.Max.Y - vg.Length(6+18*(i/legendColumns))*pixel,
		}
		canvas.DrawGlyphNoClip(s.glyph(), at)
		canvas.FillText(style, at.Add(vg.Point{X: 10 * pixel}), s.Name)
	}
}

func (s Series) glyph() draw.GlyphStyle {
	glyphs := [shapes]draw.GlyphDrawer{draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}}
	if s.Hollow {
		glyphs = [shapes]draw.GlyphDrawer{draw.RingGlyph{}, draw.SquareGlyph{}, draw.TriangleGlyph{}}
	}
	return draw.GlyphStyle{Color: rgb(s.rgb()), Radius: 4.5 * pixel, Shape: glyphs[s.Style%shapes]}
}

// marks is the plot.Plotter of a chart's bands and series.
type marks struct{ *Chart }

func (m marks) Plot(canvas draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&canvas)
	at := func(position, value float64) vg.Point {
		if m.Rows {
			return vg.Point{X: toX(value), Y: toY(position)}
		}
		return vg.Point{X: toX(position), Y: toY(value)}
	}
	interval := func(style draw.LineStyle, mark Mark) {
		canvas.StrokeLines(style, []vg.Point{at(mark.Position, mark.Low), at(mark.Position, mark.High)})
	}
	for _, band := range m.Bands {
		interval(draw.LineStyle{Color: rgb(bandColor), Width: 18 * pixel}, band)
	}
	for _, s := range m.Series {
		line := draw.LineStyle{Color: rgb(s.rgb()), Width: 1.5 * pixel}
		var joined []vg.Point
		for _, mark := range s.Marks {
			interval(line, mark)
			joined = append(joined, at(mark.Position, mark.Value))
			canvas.DrawGlyphNoClip(s.glyph(), at(mark.Position, mark.Value))
		}
		if s.Hollow {
			line.Dashes = []vg.Length{4 * pixel, 3 * pixel}
		}
		if !m.Rows {
			canvas.StrokeLines(line, joined)
		}
	}
}
