/* global demo */

/** @type {(id: string) => HTMLElement} */
demo.byId = id => document.getElementById(id);

/**
 * Makes an element. Strings among its children are text, never markup.
 * @type {(tag: string, props: object, ...children: (Node | string)[]) => HTMLElement}
 */
demo.element = (tag, props, ...children) => {
  const element = Object.assign(document.createElement(tag), props);
  element.append(...children);
  return element;
};
