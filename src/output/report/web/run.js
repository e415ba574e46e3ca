// The report of one run.

function addDrops(grid, {drops, metrics}) {
  const bars = Object.entries(drops).filter(([, count]) => count > 0).sort((left, right) => right[1] - left[1])
      .map(([reason, count]) => ({
        name: reason.replace(/_/g, ' '),
        value: count,
        words: `${format('count', count)} (${d3.format('.1%')(count / metrics.dropped)})`,
      }));
  const card = addBarPlot(grid, 'Drops by reason', bars, kColours[1]);
  addNote(card, `Of ${format('count', metrics.sent)} packets, ${format('count', metrics.dropped)} were dropped ` +
                `and ${format('count', metrics.in_flight)} were still under way at the end.`);
}

function addDelays(grid, {metrics}) {
  const keys = {'median': 'median_delay_s', 'mean': 'mean_delay_s', '95th percentile': 'p95_delay_s', '99th percentile': 'p99_delay_s'};
  const bars = Object.entries(keys).filter(([, key]) => metrics[key] !== null)
      .map(([name, key]) => ({name, value: metrics[key], words: format('seconds', metrics[key])}));
  addNote(addBarPlot(grid, 'Delay', bars, kColours[0]), `Of the ${format('count', metrics.delivered)} packets that were delivered.`);
}

function showRun(report) {
  addTiles(report.tiles);
  addPlotsOverTime([{colour: kColours[0], timeline: report.timeline, duration_s: report.duration_s}], report.segments);
  const fates = addSection('What became of the packets', 'grid');
  addDrops(fates, report);
  addDelays(fates, report);
  if (report.map) {
    addMap(report.map);
  } else {
    addTopology(report.topology);
  }
  const flows = addSection('Flows', 'card');
  addTable(flows, report.flows.columns, report.flows.rows);
  addNote(flows, report.flows.note);
}
