// The report of a comparison.

const kBandColour = '#d5dde6';

// A row is {label, error}, perhaps with the error's `interval` and the `band` of chance.
function addErrorPlot(parent, rows) {
  return addFigure(parent, 'Error against the noise band', (svg, width) => {
    const rowHeight = 30;
    const legend = [{name: 'error', colour: kColours[0]}];
    if (rows.some(({band}) => band)) {
      legend.push({name: 'beyond the band', colour: kColours[1]}, {name: 'noise band', colour: kBandColour});
    }
    const top = addLegend(svg, legend, width);
    // A very wide band is cut off, or it would hide all else.
    const farthest = (values) => d3.max(values, Math.abs) || 0.01;
    const errors = d3.merge(rows.map(({error, interval}) => [error, ...(interval || [])]));
    const reach = Math.min(3 * farthest(errors), farthest([...errors, ...d3.merge(rows.map(({band}) => band || []))]));
    const x = d3.scaleLinear().domain([-reach, reach]).range([110, width - 76]).nice(4).clamp(true);
    const bottom = top + rowHeight * rows.length;
    const height = addBottomAxis(svg, d3.axisBottom(x).tickFormat(kFormats.error), 'Relative error', top, bottom);
    rows.forEach(({label, error, band, interval}, number) => {
      const middle = top + rowHeight * (number + 0.5);
      const colour = kColours[band && (error < band[0] || error > band[1]) ? 1 : 0];
      addText(svg, label, x.range()[0] - 10, middle, 'end');
      addText(svg, format('error', error), width, middle, 'end').attr('fill', kSoft);
      if (band) {
        addBox(svg, band.map(x), middle - 9, 18, kBandColour).attr('rx', 3);
      }
      if (interval) {
        addLine(svg, [x(interval[0]), middle], [x(interval[1]), middle], colour).attr('stroke-width', 2);
      }
      svg.append('circle').attr('cx', x(error)).attr('cy', middle).attr('r', 5).attr('fill', colour);
    });
    addLine(svg, [x(0), top], [x(0), bottom], kSoft);
    return height;
  });
}

const kPhases = [
  {name: 'history', colour: '#c9d1da', span: (each) => [each.history_from_s, each.warmup_from_s]},
  {name: 'warm-up', colour: kColours[4], span: (each) => [each.warmup_from_s, each.begin_s]},
  {name: 'measured', colour: kColours[0], span: (each) => [Math.max(each.begin_s, each.reused_until_s), each.end_s]},
  {name: 'reused', colour: kColours[2], span: (each) => [each.begin_s, each.reused_until_s]},
];

function addWorkerTimeline(parent, {segments, duration_s: duration}) {
  return addFigure(parent, 'What the worker of each segment did', (svg, width) => {
    const top = addLegend(svg, kPhases, width);
    const rowHeight = Math.min(26, 320 / segments.length);
    const labelEvery = Math.ceil(14 / rowHeight);
    const x = d3.scaleLinear().domain([0, duration]).range([34, width - 64]);
    const bottom = top + rowHeight * segments.length;
    const height = addBottomAxis(svg, d3.axisBottom(x), 'Simulated time (s)', top, bottom);
    addText(svg, 'CPU', width, top - 6, 'end').attr('fill', kSoft);
    segments.forEach((segment, number) => {
      const middle = top + rowHeight * (number + 0.5);
      for (const {name, colour, span} of kPhases.filter((phase) => d3.ascending(...phase.span(segment)) < 0)) {
        addBox(svg, span(segment).map(x), middle - 0.4 * rowHeight, 0.8 * rowHeight, colour).append('title')
            .text(`${name}: ${span(segment).map(kFormats.plain).join(' to ')} s`);
      }
      if (number % labelEvery === 0) {
        addText(svg, number + 1, x(0) - 8, middle, 'end').attr('fill', kSoft);
        addText(svg, format('seconds', segment.cpu_s), width, middle, 'end').attr('fill', kSoft);
      }
    });
    return height;
  });
}

function showComparison(report) {
  main.append('p').text(report.verdict);
  addTiles(report.tiles);
  const [run, reference] = report.runs;
  const grid = addSection('Error and work', 'grid');
  addNote(addErrorPlot(grid, report.errors), report.band_note);
  addWorkerTimeline(grid, run);
  addPlotsOverTime([{...reference, colour: '#8a94a1'}, {...run, colour: kColours[0]}], run.segments);
  const columns = [{label: 'Metric', kind: 'text'}, ...report.runs.map(({name}, side) =>
    ({label: name, kind: 'plain', words: (row) => format(row[4], row[side + 1])})), {label: 'Error', kind: 'error'}];
  addTable(addSection('All metrics', 'card'), columns, report.metrics);
}
