// Where the nodes are, and which of them are in range of each other.

// The nodes that are present, in metres.
function nodesIn(map, frame) {
  const nodes = [];
  frame.x.forEach((x, number) => {
    if (x !== null) {
      const z = frame.z ? frame.z[number] * map.unit_m : 0;
      nodes.push({number, x: x * map.unit_m, y: frame.y[number] * map.unit_m, z});
    }
  });
  return nodes;
}

// Null if they are too many to draw.
function linksAmong(nodes, range) {
  const mostLinks = 150000;
  const sorted = nodes.slice().sort((left, right) => left.x - right.x);
  const links = [];
  for (let first = 0; first < sorted.length && links.length <= mostLinks; ++first) {
    const one = sorted[first];
    for (let second = first + 1; second < sorted.length && sorted[second].x - one.x <= range; ++second) {
      const other = sorted[second];
      if ((other.x - one.x) ** 2 + (other.y - one.y) ** 2 + (other.z - one.z) ** 2 <= range ** 2) {
        links.push([one, other]);
      }
    }
  }
  return links.length <= mostLinks ? links : null;
}

class MapView {
  constructor(canvas, map) {
    this.canvas = canvas;
    this.map = map;
    const extentOf = (axis) => d3.extent(d3.merge(map.frames.map((frame) => d3.extent(frame[axis]))))
        .map((value) => (value || 0) * map.unit_m);
    [this.left, this.right] = extentOf('x');
    [this.bottom, this.top] = extentOf('y');
  }

  resize(width) {
    const margin = 24;
    const across = Math.max(this.right - this.left, this.map.range_m);
    const down = Math.max(this.top - this.bottom, this.map.range_m / 4);
    this.pixelsPerMetre = Math.min((width - 2 * margin) / across, 520 / down);
    this.width = width;
    this.height = Math.ceil(down * this.pixelsPerMetre + 3 * margin);
    this.canvas.width = width * devicePixelRatio;
    this.canvas.height = this.height * devicePixelRatio;
  }

  show(frame) {
    this.nodes = nodesIn(this.map, frame);
    this.links = this.map.has_all_nodes ? linksAmong(this.nodes, this.map.range_m) : null;
  }

  placeOf({x, y}) {
    return d3.zoomTransform(this.canvas).apply([
      this.width / 2 + (x - (this.left + this.right) / 2) * this.pixelsPerMetre,
      this.height / 2 - 10 - (y - (this.bottom + this.top) / 2) * this.pixelsPerMetre,
    ]);
  }

  draw() {
    const pen = this.canvas.getContext('2d');
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen.clearRect(0, 0, this.width, this.height);
    pen.font = '11px Helvetica, Arial, sans-serif';
    pen.strokeStyle = 'rgba(91, 102, 117, 0.22)';
    for (const [one, other] of this.links || []) {
      pen.beginPath();
      pen.moveTo(...this.placeOf(one));
      pen.lineTo(...this.placeOf(other));
      pen.stroke();
    }
    const zoom = d3.zoomTransform(this.canvas).k;
    const room = zoom * Math.sqrt(this.width * this.height / this.map.names.length);
    for (const ofFlow of [false, true]) {
      this.drawNodes(pen, this.nodes.filter((node) => this.map.ends_flow[node.number] === ofFlow), ofFlow, room);
    }
    if (room > 60) {
      this.drawNames(pen);
    }
    this.drawScale(pen, this.pixelsPerMetre * zoom);
  }

  // `room` is about the distance between nodes, in pixels.
  drawNodes(pen, nodes, ofFlow, room) {
    const radius = Math.max(ofFlow ? 3 : 1.2, Math.min(5, room / 9));
    for (const node of nodes) {
      const [x, y] = this.placeOf(node);
      pen.fillStyle = kColours[ofFlow ? 1 : 0];
      pen.beginPath();
      pen.arc(x, y, radius, 0, 2 * Math.PI);
      pen.fill();
    }
  }

  // Leaves out those that would overlap.
  drawNames(pen) {
    const taken = [];
    pen.fillStyle = kInk;
    for (const node of this.nodes) {
      const [x, y] = this.placeOf(node);
      const name = shortened(this.map.names[node.number], 16);
      const box = {left: x + 7, right: x + 9 + pen.measureText(name).width, y: y - 5};
      const overlaps = (other) => other.left < box.right && box.left < other.right && Math.abs(other.y - box.y) < 11;
      if (x > 0 && x < this.width && y > 0 && y < this.height && !taken.some(overlaps)) {
        taken.push(box);
        pen.fillText(name, box.left, box.y);
      }
    }
  }

  drawScale(pen, pixelsPerMetre) {
    const metres = d3.tickStep(0, this.width / pixelsPerMetre, 8);
    pen.fillStyle = kSoft;
    pen.fillRect(0, this.height - 8, metres * pixelsPerMetre, 2);
    pen.fillText(withPrefix(metres, 'm'), metres * pixelsPerMetre + 6, this.height - 3);
  }
}

function addPlayer(controls, frameCount, onFrame) {
  const button = controls.append('button').text('Play');
  const slider = controls.append('input').attr('type', 'range').attr('aria-label', 'Time')
      .attr('max', frameCount - 1).property('value', Math.floor(frameCount / 2));
  const current = () => slider.property('valueAsNumber');
  let timer = null;
  slider.on('input', () => onFrame(current()));
  button.on('click', () => {
    const step = () => {
      slider.property('value', (current() + 1) % frameCount);
      onFrame(current());
    };
    clearInterval(timer);
    timer = timer === null ? setInterval(step, 150) : null;
    button.text(timer === null ? 'Play' : 'Pause');
  });
  return current;
}

function addMap(map) {
  const card = addSection('Map', 'card');
  const controls = card.append('div').attr('class', 'controls');
  const canvas = card.append('canvas');
  const view = new MapView(canvas.node(), map);
  const currentFrame = addPlayer(controls, map.frames.length, showFrame);
  const clock = controls.append('output');
  const counts = card.append('p').attr('class', 'note');
  addNote(card, map.note);

  function showFrame(number) {
    view.show(map.frames[number]);
    view.draw();
    clock.text(`${format('plain', map.frames[number].time_s)} s`);
    const links = view.links ? `${format('count', view.links.length)} links` : 'too many links to draw';
    counts.text(`${format('count', view.nodes.length)} nodes, ${links}. Orange nodes are ends of flows. ` +
                `Nodes within ${format('plain', map.range_m)} m are linked. Hold Ctrl and scroll to zoom, and drag to move.`);
  }
  const leavesPageScrolling = () => window.event.type !== 'wheel' || window.event.ctrlKey;
  canvas.call(d3.zoom().filter(leavesPageScrolling).scaleExtent([1, 1000]).on('zoom', () => view.draw()));
  drawToFit(canvas, (width) => {
    view.resize(width);
    showFrame(currentFrame());
  });
}
