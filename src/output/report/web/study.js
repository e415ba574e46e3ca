// The report of a study: each metric against one swept key, with a line for each value of another.

function isNumeric({values}) {
  return values.every((value) => value.trim() !== '' && Number.isFinite(Number(value)));
}

function xAxisOf(axis) {
  if (!isNumeric(axis) || axis.values.length < 2) {
    return {label: axis.key, categories: axis.values};
  }
  const [low, high] = d3.extent(axis.values, Number);
  return {label: axis.key, domain: [low - (high - low) / 25, high + (high - low) / 25]};
}

// `view` has the numbers of the axes `across` and `lines`, and the value that is `held` of each other.
function seriesOf({axes, rows}, view, metric) {
  const x = xAxisOf(axes[view.across]);
  const shown = rows.filter(({places}) =>
    places.every((place, axis) => axis === view.across || axis === view.lines || place === view.held[axis]));
  const lines = view.lines === null ? [''] : axes[view.lines].values.slice(0, kColours.length);
  return lines.map((value, line) => {
    const points = shown.filter(({places}) => view.lines === null || places[view.lines] === line).map((row) => {
      const [y, low, high] = row.means[metric];
      const place = row.places[view.across];
      return {x: x.categories ? place : Number(axes[view.across].values[place]), y, low, high};
    });
    points.sort((left, right) => left.x - right.x);
    return {name: view.lines === null ? '' : `${axes[view.lines].key} = ${value}`, colour: kColours[line], points};
  });
}

function addViewChoices(controls, axes, view, redraw) {
  const change = (apply) => (chosen) => {
    apply(chosen);
    redraw();
  };
  const others = d3.range(axes.length).filter((axis) => axis !== view.across);
  addChoice(controls, 'Against', axes.map(({key}) => key), view.across, change((chosen) => {
    view.lines = view.lines === chosen ? view.across : view.lines;
    view.across = chosen;
  }));
  addChoice(controls, 'A line for each', others.map((axis) => axes[axis].key), others.indexOf(view.lines), change((chosen) => {
    view.lines = others[chosen];
  }));
  for (const axis of others.filter((each) => each !== view.lines)) {
    addChoice(controls, axes[axis].key, axes[axis].values, view.held[axis], change((chosen) => {
      view.held[axis] = chosen;
    }));
  }
  const lineCount = axes[view.lines].values.length;
  addNote(controls, lineCount > kColours.length && `The first ${kColours.length} of ${lineCount} lines are drawn.`);
}

function addStudyPlots(report) {
  const {axes, metrics} = report;
  const across = Math.max(0, axes.findIndex((axis) => isNumeric(axis) && axis.values.length > 1));
  const view = {across, lines: axes.length > 1 ? Number(across === 0) : null, held: axes.map(() => 0)};
  const section = addSection(report.has_intervals ? 'Means with 95% intervals' : 'Results', '');
  function draw() {
    section.selectAll('*').remove();
    if (axes.length > 1) {
      addViewChoices(section.append('div').attr('class', 'controls'), axes, view, () => {
        draw();
        refreshDrawings();
      });
    }
    const grid = section.append('div').attr('class', 'grid');
    metrics.forEach(({label, kind}, metric) => {
      const series = seriesOf(report, view, metric);
      addLinePlot(grid, {title: capitalised(label), kind, x: xAxisOf(axes[view.across]), series, marked: true});
    });
  }
  draw();
}

function addStudyTable({axes, metrics, rows}) {
  const columns = [...axes.map(({key}) => ({label: key, kind: 'text'})), {label: 'Runs', kind: 'count'}];
  const first = columns.length;
  metrics.forEach(({label, kind}, metric) => {
    const words = (row) => {
      const [mean, , high] = row[first + metrics.length][metric];
      return format(kind, mean) + (high === undefined ? '' : ` ± ${format(kind, high - mean)}`);
    };
    columns.push({label: capitalised(label), kind, words});
  });
  const cells = rows.map(({places, runs, means}) =>
    [...places.map((place, axis) => axes[axis].values[place]), runs, ...means.map(([mean]) => mean), means]);
  addTable(addSection('Table', 'card'), columns, cells);
}

function showStudy(report) {
  if (report.tiles) {
    addTiles(report.tiles);
  }
  addNote(main, report.note);
  addStudyPlots(report);
  addStudyTable(report);
  if (report.failures.length > 0) {
    const columns = [{label: 'Run', kind: 'text'}, {label: 'Error', kind: 'text'}];
    addTable(addSection('Failed runs', 'card'), columns, report.failures);
  }
}
