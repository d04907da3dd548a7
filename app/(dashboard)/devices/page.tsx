export { DevicesPage as default } from '@/components/devices/devices-page';
