import { notifications } from '@mantine/notifications';
import { errorMessage } from '@/lib/client/errors';

export function notifyDone(message: string): void {
  notifications.show({ message, color: 'green', role: 'status' });
}

export function notifyError(error: unknown): void {
  notifications.show({ message: errorMessage(error), color: 'red', autoClose: 10_000 });
}
