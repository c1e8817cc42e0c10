import { BaseEntity, Column, Entity, ManyToOne, OneToMany } from './orm.js';

@Entity()
export class Company extends BaseEntity {
  @Column()
  name!: string;

  @Column({ nullable: true })
  website?: string;

  @Column({ type: 'varchar', nullable: true })
  industry!: string | null;

  @Column('int')
  employees!: number;

  @Column()
  billingCity!: string;

  @OneToMany(() => Contact, 'company')
  contacts!: Contact[];
}

@Entity()
export class Contact extends BaseEntity {
  @Column()
  firstName!: string;

  @Column()
  lastName!: string;

  @Column({ unique: true })
  emailAddress!: string;

  @Column({ nullable: true })
  phone?: string;

  @Column({ type: 'date', nullable: true })
  birthDate!: Date | null;

  @Column({ select: false })
  passwordHash!: string;

  @ManyToOne(() => Company, 'contacts')
  company!: Company;

  get fullName(): string {
    return `${this.firstName} ${this.lastName}`;
  }
}

@Entity()
export class Lead extends BaseEntity {
  @Column()
  firstName!: string;

  @Column()
  lastName!: string;

  @Column()
  email!: string;

  @Column()
  company!: string;

  @Column()
  status: 'new' | 'working' | 'qualified' = 'new';

  @Column({ default: false })
  isConverted!: boolean;
}
