// Says why an example has not started, in place of a blank page. It is a plain script, so it also runs from file://.
{
  const show = reason => {
    if (document.querySelector('[role=alert]')) return;
    const textContent =
      location.protocol === 'file:'
        ? 'The examples need a server. Run `npm start` in the clone, and open the address that it prints.'
        : `This example could not run: ${reason}. \`npm start\` builds all that it needs.`;
    document.querySelector('h1').after(Object.assign(document.createElement('p'), {role: 'alert', textContent}));
  };
  const reasonOf = ({target, message}) => message?.replace(/\.$/, '') ?? `${target.src ?? target.href} did not load`;
  addEventListener('error', event => show(reasonOf(event)), true);
  addEventListener('unhandledrejection', ({reason}) => show(reason?.message ?? reason));
}
