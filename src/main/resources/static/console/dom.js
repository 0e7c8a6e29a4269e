// Builds and updates elements. Whatever is not an element becomes text, so data is never read as markup.

const SVG_TAGS = new Set(['svg', 'polyline']);
const FOCUSABLE = 'a[href], button';

/** An element. An attribute named `on…` is a listener; one that is false or null is left out. */
export function h(tag, attributes = {}, ...children) {
  const element = SVG_TAGS.has(tag)
    ? document.createElementNS('http://www.w3.org/2000/svg', tag)
    : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith('on')) {
      element.addEventListener(name.slice(2), value);
    } else if (isPresent(value)) {
      element.setAttribute(name, value === true ? '' : value);
    }
  }
  element.append(...nodes(children));
  return element;
}

/**
 * Replaces a parent's children, unless they look the same already: a page that refreshes itself must not lose the
 * selection or the keyboard's focus.
 */
export function update(parent, ...children) {
  const fresh = nodes(children);
  const old = parent.childNodes;
  if (fresh.length !== old.length || !fresh.every((node, index) => node.isEqualNode(old[index]))) {
    replace(parent, fresh);
  }
}

/** Replaces a parent's children. If the focused control goes, one of its name takes over, or else the nearest. */
export function replace(parent, ...children) {
  const focused = document.activeElement;
  const hadFocus = parent.contains(focused) && parent !== focused;
  parent.replaceChildren(...nodes(children));
  const namesake = hadFocus && focused.name && parent.querySelector(`[name="${CSS.escape(focused.name)}"]`);
  for (let around = parent; hadFocus && around; around = around.parentElement) {
    const next = namesake || around.querySelector(FOCUSABLE);
    if (next) {
      next.focus({ preventScroll: true });
      return;
    }
  }
}

function nodes(children) {
  return children
    .flat(Infinity)
    .filter(isPresent)
    .map((child) => (child instanceof Node ? child : new Text(child)));
}

function isPresent(value) {
  return value !== null && value !== undefined && value !== false;
}
