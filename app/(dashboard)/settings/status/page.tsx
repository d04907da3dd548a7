export { StatusPage as default } from '@/components/status/status-page';
