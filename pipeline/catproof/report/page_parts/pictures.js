// Each page is in the file once. A finding and a table show a part of it. Boxes are left, top, right and bottom.
const pictureOf = ({ source, page }) => DATA.pictures[`${page} ${source}`];

function placed(node, [left, top, right, bottom], frame) {
  const across = (x) => `${100 * x / (frame[2] - frame[0])}%`, down = (y) => `${100 * y / (frame[3] - frame[1])}%`;
  Object.assign(node.style, { left: across(left - frame[0]), top: down(top - frame[1]), width: across(right - left), height: down(bottom - top) });
  return node;
}

function framed(owner, frame, alt, ...marks) {
  const [url, width, height] = pictureOf(owner);
  const node = el("div", { class: "picture" }, placed(el("img", { src: url, alt }), [0, 0, width, height], frame), marks);
  node.style.aspectRatio = `${frame[2] - frame[0]} / ${frame[3] - frame[1]}`;
  return node;
}

function findingPicture(finding) {
  if (!finding.boxes || !pictureOf(finding)) return null;
  const [, width, height] = pictureOf(finding), [, top, , bottom] = finding.boxes[0], line = Math.max(bottom - top, 1);
  const frame = [0, Math.max(top - 3.6 * line, 0), width, Math.min(bottom + 3.6 * line, height)];
  const outline = (box) => placed(el("div", { class: "outline" }), [box[0] - line / 4, box[1], box[2] + line / 4, box[3]], frame);
  return framed(finding, frame, "The page, with the cell outlined", ...finding.boxes.map(outline));
}

function tableFrame(table) { // from well above its body, where its header is
  const [, width, height] = pictureOf(table), [left, top, right, bottom] = table.area, margin = 0.03 * width;
  return [Math.max(left - margin, 0), Math.max(top - 0.2 * height, 0), Math.min(right + margin, width), Math.min(bottom + margin, height)];
}
