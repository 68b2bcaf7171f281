alter table origin add column region text;

comment on column origin.region is 'Set for an S3 bucket, whose username is an access key and whose password is its secret';
