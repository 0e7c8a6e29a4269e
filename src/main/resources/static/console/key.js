// The API key: asking for it, and keeping it for as long as the tab lives.

const STORED = 'tickyard.key';
const dialog = document.getElementById('key-dialog');
const form = dialog.querySelector('form');
const complaint = dialog.querySelector('[role=alert]');
const forget = document.getElementById('forget-key');

let pending = null;

export const currentKey = () => sessionStorage.getItem(STORED);

/** Resolves once there is another key to try than the refused one. All who were refused share one question. */
export async function replaceKey(refused) {
  if (!pending && currentKey() === refused) {
    sessionStorage.removeItem(STORED);
    complaint.textContent = refused ? 'The service refused that key.' : '';
    pending = Promise.withResolvers();
    dialog.showModal();
  }
  await pending?.promise;
}

form.addEventListener('submit', (event) => {
  event.preventDefault();
  const key = form.elements.key.value.trim();
  if (!/^[ -~]+$/.test(key)) {
    complaint.textContent = 'A key has only ASCII characters. Copy it again.';
    return;
  }
  sessionStorage.setItem(STORED, key);
  forget.hidden = false;
  form.reset();
  pending.resolve();
  pending = null;
  dialog.close();
});

// Nothing works without a key, so Escape has nowhere to lead.
dialog.addEventListener('close', () => pending && !dialog.open && dialog.showModal());

forget.hidden = !currentKey();
forget.addEventListener('click', () => {
  sessionStorage.removeItem(STORED);
  location.reload();
});
