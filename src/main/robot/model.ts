export * from '../../shared/robot/model';
