import { Module } from '@nestjs/common';
import { nodeTransport } from 'xmlbind/node';
import { CourierStub } from './generated/index';
import { ParcelsController } from './parcels.controller';

const courier = {
  provide: CourierStub,
  // Without COURIER_URL, the stub calls the contract's address, where `npm run mock` answers.
  useFactory: () => new CourierStub({ endpoint: process.env.COURIER_URL, transport: nodeTransport() }),
};

@Module({ controllers: [ParcelsController], providers: [courier] })
export class AppModule {}
