import { XmlElement } from 'xmlbind';

@XmlElement('BookParcel')
export class Parcel {
  @XmlElement('Recipient') recipient!: string;
  @XmlElement('PostCode') postCode!: string;
  @XmlElement('WeightInGrams') grams!: number;
}
