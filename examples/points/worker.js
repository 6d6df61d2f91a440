// Reads an Arrow stream, and packs one record batch each time that the page asks. Null means that there are no more.
import {RecordBatchReader} from 'apache-arrow';
import {layout} from './layout.js';

const opening = fetch('survey.arrows').then(response => {
  if (!response.ok) throw new Error('survey.arrows did not load');
  return RecordBatchReader.from(response);
});
// Only an error reaches the page. A rejection does not.
self.onunhandledrejection = ({reason}) => reportError(reason);

self.onmessage = async () => {
  const {value: batch, done} = await (await opening).next();
  if (done) return self.postMessage(null);
  // The batch's columns are matched to the layout's attributes by name.
  const bytes = layout.pack(batch);
  self.postMessage(bytes, [bytes.buffer]);
};
