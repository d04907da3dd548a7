export { ConfigurationPage as default } from '@/components/settings/configuration-page';
