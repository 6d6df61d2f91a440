/* global demo */

/**
 * Passes on each file that is dropped on the page or chosen with the picker.
 * @type {(onFile: (file: File) => void) => void}
 */
demo.watchFiles = onFile => {
  const highlight = on => document.body.classList.toggle('dropping', on);
  const hasFiles = event => event.dataTransfer.types.includes('Files');
  addEventListener('dragover', event => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    highlight(true);
  });
  addEventListener('dragleave', event => highlight(Boolean(event.relatedTarget) && hasFiles(event)));
  addEventListener('drop', event => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    highlight(false);
    if (event.dataTransfer.files[0]) onFile(event.dataTransfer.files[0]);
  });

  const picker = demo.byId('file');
  picker.addEventListener('change', () => {
    if (picker.files[0]) onFile(picker.files[0]);
    // Otherwise choosing the same file again would not count as a change.
    picker.value = '';
  });
};
