import { toApiError, unreachable } from './api';

/** Posts a file, reporting the share sent so far, which `fetch` cannot do. */
export async function upload<Reply>(
  url: string,
  file: Blob,
  onProgress: (share: number) => void,
): Promise<Reply> {
  const request = new XMLHttpRequest();
  request.open('POST', url);
  request.setRequestHeader('content-type', 'application/octet-stream');
  request.upload.onprogress = ({ loaded, total }) => onProgress(total ? loaded / total : 1);
  await new Promise((resolve, reject) => {
    request.onload = resolve;
    request.onerror = () => reject(unreachable());
    request.send(file);
  });
  const response = new Response(request.responseText, { status: request.status });
  if (!response.ok) throw await toApiError(response);
  return response.json();
}
