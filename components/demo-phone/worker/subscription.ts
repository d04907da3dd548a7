import type { WebAddress } from '@/lib/model/push';

function bytesOf(base64Url: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(base64Url.replaceAll('-', '+').replaceAll('_', '/')), (c) => c.charCodeAt(0));
}

/** The browser's address for pushes signed with this key, which it is asked to make if it has none. */
export async function subscribe(pushManager: PushManager, key: string): Promise<WebAddress> {
  const options = { userVisibleOnly: true, applicationServerKey: bytesOf(key) };
  const subscription = await pushManager.subscribe(options).catch(async (error: unknown) => {
    // One that was made for another app's key stands in the way.
    const isTaken = error instanceof DOMException && error.name === 'InvalidStateError';
    const earlier = isTaken && (await pushManager.getSubscription());
    if (!earlier) throw error;
    await earlier.unsubscribe();
    return pushManager.subscribe(options);
  });
  const { endpoint = '', keys: { p256dh = '', auth = '' } = {} } = subscription.toJSON();
  return { type: 'web', endpoint, keys: { p256dh, auth } };
}
