// The two kinds of plot that several reports use.

function horizontalScale({domain, categories}, range) {
  if (categories) {
    return d3.scalePoint().domain(d3.range(categories.length)).range(range).padding(0.5);
  }
  return d3.scaleLinear().domain(domain).range(range);
}

function horizontalAxis({categories}, scale) {
  if (!categories) {
    return d3.axisBottom(scale).tickFormat(kFormats.plain);
  }
  const every = Math.ceil(categories.length / 10);
  const room = Math.max(4, Math.floor(scale.step() * every / 7));
  return d3.axisBottom(scale).tickValues(d3.range(0, categories.length, every))
      .tickFormat((place) => shortened(categories[place], room));
}

function verticalScale({series, kind}, range) {
  const highest = d3.max(series, ({points}) => d3.max(points, (point) => d3.max([point.y, point.high]))) || 1;
  const scale = d3.scaleLinear().domain([0, highest]).range(range).nice(5);
  return kind === 'share' && scale.domain()[1] > 1 ? scale.domain([0, 1]).clamp(true) : scale.clamp(true);
}

function addMarks(svg, plot, {name, colour, points}, x, y) {
  for (const point of points.filter((each) => each.y !== null)) {
    const at = x(point.x);
    let words = `${name ? `${name}: ` : ''}${format(plot.kind, point.y)}`;
    if (point.low !== undefined) {
      addLine(svg, [at, y(point.low)], [at, y(point.high)], colour);
      for (const end of [point.low, point.high]) {
        addLine(svg, [at - 4, y(end)], [at + 4, y(end)], colour);
      }
      words += ` (${format(plot.kind, point.low)} to ${format(plot.kind, point.high)})`;
    }
    svg.append('circle').attr('cx', at).attr('cy', y(point.y)).attr('r', 3.5).attr('fill', colour)
        .attr('fill-opacity', plot.marked ? 1 : 0).append('title').text(words);
  }
}

// plot: {title, kind, x: {label, domain or categories}, series: [{name, colour, points}], marked, seams}.
// A point is {x, y}, perhaps with {low, high}; y is null where it is undefined.
function addLinePlot(parent, plot) {
  return addFigure(parent, plot.title, (svg, width) => {
    const left = 88;
    const top = addLegend(svg, plot.series.filter(({name}) => name), width);
    const bottom = top + 200;
    const x = horizontalScale(plot.x, [left, width - 18]);
    const y = verticalScale(plot, [bottom, top]);
    const ticks = y.ticks(5).filter((tick) => plot.kind !== 'count' || Number.isInteger(tick));
    addAxis(svg, d3.axisLeft(y).tickValues(ticks).tickSize(left + 18 - width).tickFormat(kFormats[plot.kind]), left, 0);
    addText(svg, plot.title, -(top + bottom) / 2, 7, 'middle').attr('transform', 'rotate(-90)').attr('fill', kSoft);
    const height = addBottomAxis(svg, horizontalAxis(plot.x, x), plot.x.label, bottom, bottom);
    for (const seam of plot.seams || []) {
      addLine(svg, [x(seam), top], [x(seam), bottom], '#aab2bd').attr('stroke-dasharray', '2 3');
    }
    plot.series.forEach((series, number) => {
      // Side by side, so that intervals do not hide each other.
      const shift = plot.marked ? (number - (plot.series.length - 1) / 2) * (plot.x.categories ? 10 : 2) : 0;
      const placeOf = (value) => x(value) + shift;
      const line = d3.line().defined((point) => point.y !== null).x((point) => placeOf(point.x)).y((point) => y(point.y));
      if (!plot.x.categories) {
        svg.append('path').attr('d', line(series.points)).attr('fill', 'none').attr('stroke', series.colour)
            .attr('stroke-width', 1.8).attr('stroke-linejoin', 'round').attr('stroke-linecap', 'round');
      }
      addMarks(svg, plot, series, placeOf, y);
    });
    return height;
  });
}

// Bars are {name, value, words}.
function addBarPlot(parent, title, bars, colour) {
  return addFigure(parent, title, (svg, width) => {
    const rowHeight = 34;
    const x = d3.scaleLinear().domain([0, d3.max(bars, (bar) => bar.value)]).range([132, width - 110]);
    bars.forEach(({name, value, words}, number) => {
      const middle = 12 + rowHeight * (number + 0.5);
      addText(svg, name, x(0) - 8, middle, 'end');
      addBox(svg, [x(0), Math.max(x(0) + 1, x(value))], middle - 10, 20, colour).attr('rx', 2);
      addText(svg, words, x(value) + 6, middle).attr('fill', kSoft);
    });
    return 16 + rowHeight * bars.length;
  });
}

// Neighbouring intervals are joined, so that a line shows trends and not single packets.
function joinedIntervals(timeline, duration) {
  const mostPoints = 120;
  const group = [1, 2, 5, 10].find((size) => timeline.sent.length / size <= mostPoints);
  const width = group * timeline.interval_ns / 1e9;
  return d3.range(0, timeline.sent.length, group).map((first, number) => {
    const length = Math.min(width, duration - number * width);
    const sum = (key) => d3.sum(timeline[key].slice(first, first + group));
    return {middle: number * width + length / 2, length, sum};
  });
}

const kPlotsOverTime = [
  {title: 'Delivery ratio', kind: 'share', of: ({sum}) => ratio(sum('delivered'), sum('sent'))},
  {title: 'Mean delay', kind: 'seconds', of: ({sum}) => ratio(sum('delay_ns') / 1e9, sum('delivered'))},
  {title: 'Routing load', kind: 'bit_rate', of: ({sum, length}) => 8 * sum('routing_bytes') / length},
  {title: 'Throughput', kind: 'bit_rate', of: ({sum, length}) => 8 * sum('delivered_bytes') / length},
  {title: 'Drops per second', kind: 'plain', of: ({sum, length}) => sum('dropped') / length},
];

// Runs are {name, colour, timeline, duration_s}.
function addPlotsOverTime(runs, segments) {
  const grid = addSection('Over time', 'grid');
  const x = {label: 'Simulated time (s)', domain: [0, d3.max(runs, (run) => run.duration_s)]};
  const mostSeams = 100;
  const seams = segments.length <= mostSeams ? segments.slice(1).map((segment) => segment.begin_s) : [];
  const routes = runs.some(({timeline}) => d3.sum(timeline.routing_bytes) > 0);
  const plots = kPlotsOverTime.filter(({title}) => title !== (routes ? 'Drops per second' : 'Routing load'));
  for (const {title, kind, of} of plots) {
    const series = runs.map(({name, colour, timeline, duration_s: duration}) => {
      const points = joinedIntervals(timeline, duration).map((each) => ({x: each.middle, y: of(each)}));
      return {name, colour, points};
    });
    addLinePlot(grid, {title, kind, x, series, seams});
  }
  addNote(main, `A packet counts at the time at which it was sent.${seams.length > 0 ? ' Dotted lines are the seams between segments.' : ''}`);
  addNote(main, segments.length > mostSeams && `The seams of ${segments.length} segments are too many to mark.`);
}
