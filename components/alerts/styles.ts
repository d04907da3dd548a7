import { IconAlertOctagon, IconAlertTriangle, IconInfoCircle } from '@tabler/icons-react';

export const STYLES = {
  info: { color: 'blue', label: 'Information', Icon: IconInfoCircle },
  warning: { color: 'orange', label: 'Warning', Icon: IconAlertTriangle },
  error: { color: 'red', label: 'Urgent', Icon: IconAlertOctagon },
};
