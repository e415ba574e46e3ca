// A table that a click on a heading sorts. Columns are {label, kind}, perhaps with words(row) in
// place of the plain format, and each row is a list of values.

function compareCells(left, right) {
  if (typeof left === 'string' && typeof right === 'string') {
    return left.localeCompare(right, 'en', {numeric: true});
  }
  return left - right;
}

function addTable(parent, columns, rows) {
  const table = parent.append('div').attr('class', 'scroll').append('table');
  const headings = table.append('thead').append('tr').selectAll('th').data(columns).enter().append('th')
      .classed('text', (column) => column.kind === 'text');
  const lines = table.append('tbody').selectAll('tr').data(rows).enter().append('tr');
  columns.forEach(({kind, words}, place) => {
    lines.append('td').classed('text', kind === 'text').text(words || ((row) => format(kind, row[place])));
  });

  let sortedBy = null;
  let direction = 1;
  function sortBy(place) {
    direction = sortedBy === place ? -direction : 1;
    sortedBy = place;
    // Empty cells come last either way.
    lines.sort((left, right) => (left[place] === null) - (right[place] === null) ||
                                direction * compareCells(left[place], right[place]));
    const order = direction > 0 ? 'ascending' : 'descending';
    headings.attr('aria-sort', (column, other) => (other === place ? order : null));
  }
  headings.each((column, place, cells) => {
    d3.select(cells[place]).append('button').text(column.label).on('click', () => sortBy(place));
  });
}
