export { VenuesPage as default } from '@/components/venues/venues-page';
