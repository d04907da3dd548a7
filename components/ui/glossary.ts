/** Terms of the trade, by a pattern that finds each in a sentence, with what it means to someone new to them. */
export const GLOSSARY: Record<string, string> = {
  MRT: 'Minimum re-trigger time: how long a zone waits before it can set off a campaign for the same device again.',
  'Geolines?': 'A line on the map that works like a tripwire. Devices cross it, but are never inside it.',
  'fences?': 'A shape drawn on the map. A zone is made of one or more fences, beacons or both.',
  'check-out':
    'Whether leaving a zone counts for campaigns. When on, leaving can trigger one, and the wait before the zone can trigger again starts then.',
  dwell: 'How long a device stays in a zone in one visit.',
  'hold-out':
    'A control group: a share of devices that would have got the campaign and do not, so that you can see what difference it makes.',
  lift: 'How much more often those who got the campaign reached its goal than those who were held out.',
  attribution: 'Crediting a visit to something that the person did in your app beforehand.',
  'firings?': 'A campaign fires when it is triggered and nothing stops it. Only then is its message sent.',
  cooldown: 'The least time between one firing and the next, for each device.',
  coalescence:
    'The seconds between repeats of an alert while its rule still holds. Without it, the alert is raised once.',
  'deep link': 'A link that opens a particular screen of your app.',
  'wallet pass': 'A coupon, ticket or loyalty card for Apple Wallet or Google Wallet.',
  'server decision': 'Your own server is asked, each time, whether the campaign should fire.',
  'in-app event':
    'Something that a person does in your app, such as viewing a product. Your developers name it.',
  UUID: 'In the iBeacon standard, a long code that all of one owner’s beacons usually share. It is on the label, or in the maker’s app.',
  major:
    'A number set on a beacon that usually stands for its site. Left empty, any beacon with the UUID matches.',
  minor:
    'A number set on a beacon that tells it from others with the same major. Left empty, all of them match.',
  'MAC address': 'A beacon’s own hardware number, such as AA:BB:CC:DD:EE:01. It is often printed on it.',
  TxPower:
    'How strong the beacon’s signal is one metre away, from which distances are worked out. The maker’s app shows it.',
  dBm: 'The unit of signal strength. It is negative, and nearer to 0 is stronger.',
  'distance bands?':
    'Named ranges of distance from a beacon, from immediate to high-far, judged by its signal.',
};
