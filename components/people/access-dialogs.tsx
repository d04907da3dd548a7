'use client';
import { Alert, Checkbox, MultiSelect } from '@mantine/core';
import type { ReactNode } from 'react';
import { useApp, useApps, useSession } from '@/lib/client/app-context';
import { useApiMutation } from '@/lib/client/queries';
import { type Link, type Person, invitationInputSchema } from '@/lib/model/people';
import { ROLES, type Role, STANDING_NAMES } from '@/lib/model/permissions';
import { ChoiceField } from '../ui/choice-field';
import { TextField, useField } from '../ui/fields';
import { FormDialog } from '../ui/form-dialog';
import { notifyDone } from '../ui/notify';
import { namedOptions } from '../ui/options';

const DUTIES: Record<Role, string> = {
  admin: 'Everything. An admin of all apps also manages people and apps.',
  marketer: 'Edits zones, beacons, campaigns, segments and devices.',
  operator: 'Edits zones and alert rules, and acknowledges alerts.',
  viewer: 'Reads, but cannot see where any one device is or has been.',
};
const CHOICES = ROLES.map((value) => ({ value, label: STANDING_NAMES[value], description: DUTIES[value] }));

function AccessFields(): ReactNode {
  const [app, apps] = [useApp(), useApps()];
  const { value, onChange, error } = useField('appIds');
  return (
    <>
      <ChoiceField name="role" label="Role" choices={CHOICES} />
      {value && (
        <MultiSelect
          label="Apps"
          data={namedOptions(apps)}
          searchable
          value={value}
          onChange={onChange}
          error={error}
        />
      )}
      <Checkbox
        label="All apps, including any added later"
        checked={!value}
        onChange={(event) => onChange(event.currentTarget.checked ? null : [app.id])}
      />
    </>
  );
}

export function InviteDialog({
  onLink,
  onClose,
}: {
  onLink: (link: Link) => void;
  onClose: () => void;
}): ReactNode {
  const { sendsMail } = useSession().signIn;
  const invite = useApiMutation('POST /invitations', { onSuccess: onLink });
  return (
    <FormDialog
      title="Invite someone"
      schema={invitationInputSchema}
      defaultValues={{ email: '', role: 'viewer', appIds: [useApp().id] }}
      submitLabel={sendsMail ? 'Send invitation' : 'Create link'}
      onSubmit={(body) => invite.mutateAsync({ appId: null, body })}
      onClose={onClose}
    >
      <TextField
        name="email"
        label="Email"
        type="email"
        description={`They sign in with it. ${sendsMail ? 'The link is e-mailed there.' : 'No mail is sent: you pass the link on.'}`}
        data-autofocus
      />
      <AccessFields />
    </FormDialog>
  );
}

export function AccessDialog({ person, onClose }: { person: Person; onClose: () => void }): ReactNode {
  const { id: personId, name, role, appIds, version } = person;
  const { user, signIn } = useSession();
  const update = useApiMutation('PATCH /people/{personId}', {
    onSuccess() {
      // What every screen offers follows from one's own role.
      if (personId === user.id) return location.reload();
      notifyDone(`Saved ${name}`);
      onClose();
    },
  });
  return (
    <FormDialog
      title={`Access for ${name}`}
      schema={invitationInputSchema.omit({ email: true })}
      defaultValues={{ role, appIds }}
      submitLabel="Save"
      onSubmit={(access) =>
        update.mutateAsync({ appId: null, params: { personId }, body: { ...access, version } })
      }
      onClose={onClose}
    >
      {person.roleIsFromClaim && signIn.ssoLabel && (
        <Alert color="yellow">
          The identity provider gives them their role, and may set it again when they next sign in.
        </Alert>
      )}
      <AccessFields />
    </FormDialog>
  );
}
