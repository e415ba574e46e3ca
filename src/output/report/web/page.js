// The parts of a page. Users' text only ever enters it through text().

const kColours = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000', '#8c6d31'];
const kInk = '#1c2430';
const kSoft = '#5b6675';
const kLine = '#e1e5ea';

const main = d3.select('main');

function withPrefix(value, unit) {
  if (value === 0) {
    return `0 ${unit}`;
  }
  const [, digits, prefix] = d3.format('.3~s')(value).match(/^(.*\d)(\D?)$/);
  return `${digits} ${prefix}${unit}`;
}

// By the kind of a metric.
const kFormats = {
  count: d3.format(',.0f'),
  bytes: (value) => withPrefix(value, 'B'),
  share: d3.format('.2~%'),
  bit_rate: (value) => withPrefix(value, 'bit/s'),
  seconds: (value) => (value >= 1 ? `${d3.format(',.3~r')(value)} s` : withPrefix(value, 's')),
  plain: d3.format(',.4~r'),
  error: (value) => (value === 0 ? '0' : d3.format('+.2~%')(value)),
  text: String,
};

function format(kind, value) {
  return value === null || value === undefined ? '–' : kFormats[kind](value);
}

function ratio(amount, count) {
  return count > 0 ? amount / count : null;
}

function capitalised(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

function shortened(text, length) {
  return text.length > length ? `${text.slice(0, length - 1)}…` : text;
}

function addNote(parent, text) {
  if (text) {
    parent.append('p').attr('class', 'note').text(text);
  }
}

function addHeading(report) {
  document.title = `${report.title} – tps`;
  main.append('h1').text(report.title);
  const line = main.append('p').attr('class', 'soft');
  const kind = report.exact ? 'exact' : 'approximate';
  line.append('span').attr('class', `badge ${kind}`).text(capitalised(kind));
  line.append('span').text(report.subtitle);
}

// Each is {label, value, note}.
function addTiles(tiles) {
  const row = main.append('div').attr('class', 'tiles');
  for (const {label, value, note} of tiles) {
    const tile = row.append('div').attr('class', 'tile');
    tile.append('span').attr('class', 'soft').text(capitalised(label));
    tile.append('strong').text(value);
    tile.append('span').attr('class', 'note').text(note || '');
  }
}

function addSection(title, layout) {
  main.append('h2').text(title);
  return main.append('div').attr('class', layout);
}

function addChoice(parent, label, options, chosen, onChange) {
  const select = parent.append('label').text(`${label} `).append('select');
  select.selectAll('option').data(options).enter().append('option').text(String);
  select.property('selectedIndex', chosen);
  select.on('change', () => onChange(select.property('selectedIndex')));
}

// Calls draw(width) once the page is laid out, and whenever the element's width changes.
const drawings = [];

function drawToFit(element, draw) {
  drawings.push({element: element.node(), draw, width: 0});
}

function refreshDrawings() {
  for (const drawing of drawings) {
    const width = drawing.element.clientWidth;
    if (width > 0 && width !== drawing.width) {
      drawing.width = width;
      drawing.draw(width);
    }
  }
}
