import { Test } from '@nestjs/testing';
import request from 'supertest';
import { AppModule } from './app.module';
import { Booking, type CourierClient, CourierStub, createCourierHandler } from './generated/index';
import { Parcel } from './parcel.entity';

const parcel = { recipient: 'Ann', postCode: '10115', grams: 750 };
const booking = new Booking({ trackingNumber: 9007199254740993n, label: new Uint8Array([1, 2, 3]) });

async function post(courier: CourierClient, body: object) {
  const module = await Test.createTestingModule({ imports: [AppModule] })
    .overrideProvider(CourierStub)
    .useValue(courier)
    .compile();
  const app = await module.createNestApplication().init();
  try {
    return await request(app.getHttpServer()).post('/parcels').send(body);
  } finally {
    await app.close();
  }
}

it('books a parcel with a fake of the stub', async () => {
  const book = jest.fn(async () => booking);
  const { body } = await post({ book }, parcel);
  expect(book).toHaveBeenCalledWith(expect.any(Parcel));
  expect(body).toEqual({ trackingNumber: '9007199254740993', label: 'AQID' });
});

it('books a parcel through the real stub and its XML, with no network', async () => {
  const transport = createCourierHandler({
    book: ({ grams }) => ({ ...booking, trackingNumber: BigInt(grams) }),
  });
  const { body } = await post(new CourierStub({ transport }), parcel);
  expect(body).toEqual({ trackingNumber: '750', label: 'AQID' });
});

it('refuses a post code that the contract does not allow', async () => {
  const { status, body } = await post({ book: jest.fn() }, { ...parcel, postCode: 'N1' });
  expect(status).toBe(400);
  expect(body).toMatchObject({ code: 'facet-violation', path: '/postCode' });
});
