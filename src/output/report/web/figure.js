// A card with a drawing that can be saved. All styles are attributes, so a saved file looks the same.

function saveSvg(svg, title) {
  const text = new XMLSerializer().serializeToString(svg);
  const link = document.createElement('a');
  link.href = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(text)}`;
  link.download = `${title.toLowerCase().replace(/\W+/g, '-')}.svg`;
  link.click();
}

// draw(svg, width) returns the height that it has used.
function addFigure(parent, title, draw) {
  const card = parent.append('div').attr('class', 'card');
  const header = card.append('header');
  header.append('h3').text(title);
  const holder = card.append('div');
  header.append('button').text('Save SVG').on('click', () => saveSvg(holder.select('svg').node(), title));
  drawToFit(holder, (width) => {
    holder.selectAll('*').remove();
    const svg = holder.append('svg').attr('role', 'img').attr('aria-label', title)
        .attr('font-family', 'Helvetica, Arial, sans-serif').attr('font-size', 12).attr('fill', kInk);
    const height = draw(svg, width);
    svg.attr('width', width).attr('height', height).attr('viewBox', `0 0 ${width} ${height}`);
  });
  return card;
}

function addText(svg, text, x, y, anchor = 'start') {
  return svg.append('text').attr('x', x).attr('y', y).attr('dy', '0.35em').attr('text-anchor', anchor).text(text);
}

function addLine(svg, [x1, y1], [x2, y2], colour) {
  return svg.append('line').attr('x1', x1).attr('y1', y1).attr('x2', x2).attr('y2', y2).attr('stroke', colour);
}

function addBox(svg, [left, right], top, height, colour) {
  return svg.append('rect').attr('x', left).attr('y', top).attr('width', Math.max(0, right - left))
      .attr('height', height).attr('fill', colour);
}

// Entries are {name, colour}. Returns the height at which the plot can begin.
function addLegend(svg, entries, width) {
  const rowHeight = 18;
  let x = 0;
  let y = 14;
  for (const {name, colour} of entries) {
    const label = addText(svg, shortened(name, Math.floor(width / 8)), 0, 0);
    const length = label.node().getComputedTextLength() + 32;
    if (x > 0 && x + length > width) {
      x = 0;
      y += rowHeight;
    }
    addBox(svg, [x, x + 11], y - 5, 11, colour).attr('rx', 2);
    label.attr('x', x + 16).attr('y', y);
    x += length;
  }
  return entries.length > 0 ? y + rowHeight : y;
}

function addAxis(svg, axis, x, y) {
  const group = svg.append('g').attr('transform', `translate(${x},${y})`).call(axis.tickSizeOuter(0).tickPadding(6));
  group.attr('font-size', null).attr('font-family', null);
  group.select('.domain').remove();
  group.selectAll('line').attr('stroke', kLine);
  group.selectAll('text').attr('fill', kSoft);
}

// Below a plot from `top` to `bottom`. Returns the height of the whole.
function addBottomAxis(svg, axis, label, top, bottom) {
  const [left, right] = axis.scale().range();
  addAxis(svg, axis.ticks(Math.max(3, (right - left) / 90)).tickSize(top - bottom), 0, bottom);
  addLine(svg, [left, bottom], [right, bottom], kSoft);
  addText(svg, label, (left + right) / 2, bottom + 32, 'middle').attr('fill', kSoft);
  return bottom + 42;
}
