// For the bindings 6 to 8: lists of customers that are reached by methods, and known by interfaces.
import { Name } from './customers.js';

export interface ICustomer6 {
  state: string;
  zip: string;
}

export class Customer6aBase implements ICustomer6 {
  name?: Name;
  street1 = '';
  city = '';
  state = '';
  zip = '';
}

export class Customer6a extends Customer6aBase {
  customerId = '';
  repeat = false;
  orderCount = 0;
  innerCustomer?: Customer6aBase;
}

export class Customer6bBase implements ICustomer6 {
  name = new Name();
  street1 = '';
  city = '';
  state = '';
  zip = '';
}

export class Customer6b extends Customer6bBase {
  customerId?: string | null;
  repeat = false;
  discount = 0;
  orderCount = 0;
}

class Counted {
  #count = 0;

  getCustomerCount(): number {
    return this.#count;
  }
  setCustomerCount(count: number): void {
    this.#count = count;
  }
}

export class Customers6 extends Counted {
  readonly #customers: ICustomer6[] = [];

  addCustomer(customer: ICustomer6): void {
    this.#customers.push(customer);
  }
  getCustomerIterator(): Iterable<ICustomer6> {
    return this.#customers;
  }
}

/** Keeps a name and an address behind methods. */
class Resident {
  #name: Name | undefined;
  #street = '';
  #city = '';
  #state = '';
  #zip = '';

  getName(): Name | undefined {
    return this.#name;
  }
  setName(name: Name | undefined): void {
    this.#name = name;
  }
  getStreet(): string {
    return this.#street;
  }
  setStreet(street: string): void {
    this.#street = street;
  }
  getCity(): string {
    return this.#city;
  }
  setCity(city: string): void {
    this.#city = city;
  }
  getState(): string {
    return this.#state;
  }
  setState(state: string): void {
    this.#state = state;
  }
  getZip(): string {
    return this.#zip;
  }
  setZip(zip: string): void {
    this.#zip = zip;
  }
}

export interface CustomerInterface {
  getName(): Name | undefined;
  setName(name: Name | undefined): void;
  isName(): boolean;
  flagName(isPresent: boolean): void;
  getStreet1(): string;
  setStreet1(street: string): void;
  getCity(): string;
  setCity(city: string): void;
  getState(): string;
  setState(state: string): void;
  getZip(): string;
  setZip(zip: string): void;
  isExtra(): boolean;
  flagExtra(isPresent: boolean): void;
  isSkipped(): boolean;
  flagSkipped(isPresent: boolean): void;
}

export class Customer extends Resident implements CustomerInterface {
  readonly #present = { name: false, extra: false, skipped: false };

  getStreet1(): string {
    return this.getStreet();
  }
  setStreet1(street: string): void {
    this.setStreet(street);
  }
  isName(): boolean {
    return this.#present.name;
  }
  flagName(isPresent: boolean): void {
    this.#present.name = isPresent;
  }
  isExtra(): boolean {
    return this.#present.extra;
  }
  flagExtra(isPresent: boolean): void {
    this.#present.extra = isPresent;
  }
  isSkipped(): boolean {
    return this.#present.skipped;
  }
  flagSkipped(isPresent: boolean): void {
    this.#present.skipped = isPresent;
  }
}

export class CustomerShelf {
  readonly #customers: CustomerInterface[] = [];

  addCustomer(customer: CustomerInterface): void {
    this.#customers.push(customer);
  }
  getCustomerCount(): number {
    return this.#customers.length;
  }
  getCustomer(index: number): CustomerInterface {
    return this.#customers[index] as CustomerInterface;
  }
}

export class Customers7 extends Counted {
  collection?: CustomerShelf;
  readonly #customers: CustomerInterface[] = [];

  static createCustomer(): CustomerInterface {
    return new Customer();
  }
  wrappedAddCustomer(customer: CustomerInterface): void {
    this.#customers.push(customer);
  }
  wrappedGetCustomerIterator(): Iterable<CustomerInterface> {
    return this.#customers;
  }
  wrappedHasCustomer(): boolean {
    return this.#customers.length > 0;
  }
}

export interface ICustomer8 {
  getId(): string;
  setId(id: string): void;
  getName(): Name | undefined;
  setName(name: Name | undefined): void;
  getStreet(): string;
  setStreet(street: string): void;
  getCity(): string;
  setCity(city: string): void;
  getState(): string;
  setState(state: string): void;
}

export interface ICustomer8b extends ICustomer8 {}

export interface ICustomer8c extends ICustomer8 {}

class Identified extends Resident {
  zip = '';
  #id = '';

  getId(): string {
    return this.#id;
  }
  setId(id: string): void {
    this.#id = id;
  }
}

export class Customer8a extends Identified implements ICustomer8 {}

export class Customer8b extends Identified implements ICustomer8b {}

export class Customer8c extends Identified implements ICustomer8c {}

export class Customer8d extends Identified implements ICustomer8 {}

export class SubclassedArrayList extends Array<ICustomer8> {
  internalAddCustomer(customer: ICustomer8): void {
    this.push(customer);
  }
}

export class Customers8 {
  customers: ICustomer8[] = [];

  getCount(): number {
    return this.customers.length;
  }
  addObject(customer: unknown): void {
    this.addCustomer(customer as ICustomer8);
  }
  getObject(index: number): unknown {
    return this.customers[index];
  }
  addCustomer(customer: ICustomer8): void {
    this.customers.push(customer);
  }
  getCustomer(index: number): ICustomer8 {
    return this.customers[index] as ICustomer8;
  }
}
