export * from '../../shared/robot/parts';
