import { BaseEntity, Column, Entity, ManyToOne, OneToMany } from './orm.js';

export enum AccountStatus {
  Draft = 'Draft',
  Active = 'Active',
  Canceled = 'Canceled',
}

@Entity()
export class Account extends BaseEntity {
  @Column()
  name!: string;

  @Column({ unique: true })
  accountNumber!: string;

  @Column({ length: 3 })
  currency!: string;

  @Column({ type: 'enum', enum: AccountStatus })
  status: AccountStatus = AccountStatus.Draft;

  @Column('decimal')
  balance!: number;

  @Column({ default: false })
  autoPay!: boolean;

  @Column({ type: 'text', nullable: true })
  notes!: string | null;

  @OneToMany(() => Contact, 'account')
  contacts!: Contact[];

  @OneToMany(() => Subscription, 'account')
  subscriptions!: Subscription[];
}

@Entity()
export class Contact extends BaseEntity {
  @Column()
  firstName!: string;

  @Column()
  lastName!: string;

  @Column()
  email!: string;

  @Column({ nullable: true })
  phone?: string;

  @Column()
  country!: string;

  @Column()
  accountId!: string;

  @ManyToOne(() => Account, 'contacts')
  account!: Account;
}

@Entity()
export class Subscription extends BaseEntity {
  @Column()
  name!: string;

  @Column()
  startDate!: Date;

  @Column({ type: 'timestamptz', nullable: true })
  cancelledAt!: Date | null;

  @Column({ default: true })
  autoRenew!: boolean;

  @Column('int')
  termMonths!: number;

  @ManyToOne(() => Account, 'subscriptions')
  account!: Account;
}

@Entity()
export class AuditLog extends BaseEntity {
  @Column()
  action!: string;

  @Column('jsonb')
  payload!: Record<string, unknown>;
}
