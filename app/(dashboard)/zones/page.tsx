export { ZonesPage as default } from '@/components/zones/zones-page';
