export {cells, positions} from 'bunny';
