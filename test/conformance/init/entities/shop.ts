import { BaseEntity, Column, Entity, ManyToOne, OneToMany } from './orm.js';

export class Address {
  @Column()
  firstName!: string;

  @Column()
  lastName!: string;

  @Column()
  street!: string;

  @Column()
  city!: string;

  @Column({ nullable: true })
  state?: string;

  @Column()
  postalCode!: string;

  @Column({ length: 2 })
  country!: string;
}

@Entity()
export class CreditCard extends BaseEntity {
  @Column()
  number!: string;

  @Column('int')
  expirationMonth!: number;

  @Column('int')
  expirationYear!: number;

  @Column({ type: 'varchar', nullable: true })
  fullName!: string | null;
}

@Entity()
export class Order extends BaseEntity {
  @Column({ unique: true })
  referenceCode!: string;

  @Column({ length: 3 })
  currency!: string;

  @Column('decimal')
  total!: string;

  @Column(() => Address)
  billingAddress!: Address;

  @Column(() => Address)
  shippingAddress?: Address;

  @ManyToOne(() => CreditCard)
  card!: CreditCard;

  @OneToMany(() => OrderItem, 'order')
  items!: OrderItem[];
}

@Entity()
export class OrderItem extends BaseEntity {
  @Column()
  productName!: string;

  @Column()
  sku!: string;

  @Column('int')
  quantity!: number;

  @Column('decimal')
  unitPrice!: string;

  @ManyToOne(() => Order, 'items')
  order!: Order;
}
