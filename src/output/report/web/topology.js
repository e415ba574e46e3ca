// A wired network, laid out as a tree from its busiest part. Width shows load, and colour loss.

// Parts that the links do not join hang from one invisible root.
function spanningTree({parts, links}) {
  const items = parts.map((name) => ({name, neighbours: [], children: [], frames: 0}));
  for (const {from, to, frames} of links) {
    items[from].neighbours.push(items[to]);
    items[to].neighbours.push(items[from]);
    items[from].frames += frames;
    items[to].frames += frames;
  }
  const root = {children: []};
  const placed = new Set();
  for (const start of items.slice().sort((left, right) => right.frames - left.frames)) {
    const queue = placed.has(start) ? [] : [start];
    placed.add(start);
    root.children.push(...queue);
    for (const item of queue) {
      item.children = [...new Set(item.neighbours)].filter((neighbour) => !placed.has(neighbour));
      item.children.forEach((child) => placed.add(child));
      queue.push(...item.children);
    }
  }
  return {items, root};
}

function layOutRadially(topology, radius) {
  const {items, root} = spanningTree(topology);
  const tree = d3.hierarchy(root.children.length === 1 ? root.children[0] : root);
  d3.tree().size([2 * Math.PI, radius]).separation((left, right) => (left.parent === right.parent ? 1 : 1.5) / left.depth)(tree);
  tree.each((node) => {
    node.data.place = d3.pointRadial(node.x, node.y);
  });
  return items;
}

const kLossClasses = [
  {name: 'no loss', upTo: 0, colour: '#9fb7c9'},
  {name: 'up to 0.1% lost', upTo: 0.001, colour: '#f0c050'},
  {name: 'up to 1%', upTo: 0.01, colour: '#e67e00'},
  {name: 'more', upTo: 1, colour: '#b3261e'},
];

function addTopology(topology) {
  const card = addFigure(addSection('Topology', ''), 'Load and loss of each link', (svg, width) => {
    const top = addLegend(svg, kLossClasses, width);
    const size = Math.min(width, 640);
    const items = layOutRadially(topology, size / 2 - 40);
    const plane = svg.append('g').attr('transform', `translate(${width / 2},${top + size / 2})`);
    const lossOf = (link) => ratio(link.dropped, link.dropped + link.frames) || 0;
    const crowded = items.length > 200;
    for (const link of topology.links.slice().sort((left, right) => lossOf(left) - lossOf(right))) {
      const [from, to] = [items[link.from], items[link.to]];
      addLine(plane, from.place, to.place, kLossClasses.find(({upTo}) => lossOf(link) <= upTo).colour)
          .attr('stroke-width', (crowded ? 0.5 : 1) + 7 * Math.min(1, link.load)).attr('stroke-linecap', 'round')
          .append('title').text(`${from.name} → ${to.name}: load ${format('share', link.load)}, loss ${format('share', lossOf(link))}`);
    }
    for (const {name, place: [x, y], children} of items) {
      plane.append('circle').attr('cx', x).attr('cy', y).attr('r', crowded ? 1.5 : 4).append('title').text(name);
      if (items.length <= size / 20 || (items.length <= size / 6 && children.length > 0)) {
        addText(plane, shortened(name, 18), x + 7, y - 9).attr('font-size', 11).attr('stroke', '#fff')
            .attr('stroke-width', 3).attr('paint-order', 'stroke');
      }
    }
    return top + size;
  });
  addNote(card, 'The wider a link, the greater the share of the time for which it was sending. Point at one for its figures.');
  addNote(card, topology.note);
}
