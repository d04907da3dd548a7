/** Where the browser refuses, as on an iPhone, the page still fills its window. */
export function setFullScreen(isWanted: boolean): void {
  if (!document.fullscreenEnabled || isWanted === Boolean(document.fullscreenElement)) return;
  (isWanted ? document.documentElement.requestFullscreen() : document.exitFullscreen()).catch(
    () => undefined,
  );
}
