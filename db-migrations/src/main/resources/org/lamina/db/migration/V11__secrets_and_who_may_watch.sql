-- The key is not in the database, so it is the node that encrypts the clear values, as it starts.
alter table origin
  add column sealed_password text,
  drop constraint origin_check,
  add constraint origin_login check ((username is null) = (password is null and sealed_password is null));
comment on column origin.password is 'In clear, from an earlier version; the next start moves it to sealed_password';
comment on column origin.sealed_password is 'Encrypted with the node''s key';

alter table peer
  add column sealed_secret text,
  alter column secret drop not null,
  add constraint peer_has_secret check (secret is not null or sealed_secret is not null);
comment on column peer.secret is 'In clear, from an earlier version; the next start moves it to sealed_secret';
comment on column peer.sealed_secret is 'Encrypted with the node''s key';

create table key_proof (
  name         text primary key check (name = 'key'),
  sealed_proof text not null
);
comment on table key_proof is 'An empty text encrypted with the node''s key, by which a group''s members know that they have the same key';

create table viewer_account (
  name          text primary key,
  sealed_digest text not null
);
comment on table viewer_account is 'The accounts with which viewers log in; they give no access to the console';
comment on column viewer_account.sealed_digest is 'The Digest hash of name, realm and password, encrypted with the node''s key';

-- No reference to origin: one that is removed and registered again must not be open.
create table origin_access (
  origin             text primary key,
  networks           text[] not null,
  accounts           text[] not null,
  sealed_signing_key text
);
comment on table origin_access is 'Who may watch an origin; one without a row is open to whoever can reach the node';
comment on column origin_access.sealed_signing_key is 'Encrypted with the node''s key; null unless signed addresses are accepted';
