export { CampaignsPage as default } from '@/components/campaigns/campaigns-page';
