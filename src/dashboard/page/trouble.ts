// Says why the page cannot connect. It is a plain script with no imports, because a browser asks for a module with
// an Origin header, and a refusal of that header is one of the causes.
{
  const notice = Object.assign(document.createElement('p'), {
    id: 'trouble',
    className: 'panel',
    role: 'alert',
  });
  let isConnected = false;

  const cause = async (): Promise<string> => {
    try {
      // A POST carries the Origin header, as a module's request and a WebSocket do.
      const response = await fetch(new URL('mqtt', location.origin + location.pathname), { method: 'POST' });
      const isFromDaemon = response.headers.get('Content-Type')?.startsWith('text/plain');
      return isFromDaemon
        ? await response.text()
        : `A proxy answers ${response.status} in place of the daemon. Check that the daemon is running.`;
    } catch {
      return 'The daemon does not answer.';
    }
  };
  const explain = (): void => {
    isConnected = false;
    void cause().then((text) => {
      if (isConnected) return;
      notice.textContent = `Cannot connect. ${text}`;
      document.querySelector('header')?.after(notice);
    });
  };

  addEventListener(
    'error',
    ({ target }) => {
      if (target instanceof HTMLScriptElement) explain();
    },
    true,
  );
  addEventListener('broker-closed', explain);
  addEventListener('broker-connected', () => {
    isConnected = true;
    notice.remove();
  });
}
